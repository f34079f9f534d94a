#pragma once

#include "steinercut/circuits/visit_cut.hpp"
#include "steinercut/cycles/parity_cuts.hpp"

namespace steinercut {

/// Zero-half cuts of the degree equations, the bounds y <= 1 and the `known` cuts. They are valid
/// as all zero-half cuts are: see separators/zero_half.hpp. Each search keeps to a window of nearby
/// nodes, and every visited node counts as an end.
std::vector<VisitCut> visit_parity_cuts(const VisitPoint &point,
                                        std::span<const VisitCut *const> known, ParityEffort effort,
                                        std::mt19937 &random, const Deadline &deadline);

} // namespace steinercut
