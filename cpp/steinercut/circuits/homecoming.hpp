#pragma once

#include "steinercut/circuits/visit_point.hpp"

namespace steinercut {

/// Cuts that bring each undirected ring back to its own depot. For depots D, customers S and j in
/// S,
///
///     x(D : j) <= x(D : S - j) + x(S : other customers),
///
/// since a ring that goes from D to j returns to D before it meets another depot. Each depot of j
/// is tried, and all of them together, with one flow each. That cuts off every whole point with a
/// path from one depot to another.
std::vector<ClassCut> ring_homecoming_cuts(const VisitPoint &point);

} // namespace steinercut
