#pragma once

#include "steinercut/circuits/visit_point.hpp"

namespace steinercut {

/// The violated `RingHomecoming` cuts, as rows over classes of nodes.
std::vector<ClassCut> ring_homecoming_cuts(const VisitPoint &point);

} // namespace steinercut
