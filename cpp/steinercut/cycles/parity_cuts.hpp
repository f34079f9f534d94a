#pragma once

#include "steinercut/cycles/class_cut.hpp"
#include "steinercut/cycles/cycle_point.hpp"
#include "steinercut/cycles/parity_windows.hpp"

namespace steinercut {

/// Zero-half cuts of the degree equations, the bounds y <= 1 and the `known` cuts.
/// They are valid as all zero-half cuts are: see separators/zero_half.hpp.
///
/// On one-way streets the two degree equations of a node are used apart, which no undirected comb
/// does.
std::vector<ClassCut> parity_cuts(const CyclePoint &point, std::span<const ClassCut *const> known,
                                  ParityEffort effort, std::mt19937 &random,
                                  const Deadline &deadline);

} // namespace steinercut
