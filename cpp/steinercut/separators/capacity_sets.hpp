#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// Sets of customers whose boundary is crossed too seldom for their demand: x(δ(S)) is below
/// 2⌈d(S) / capacity⌉, or below 2. Each vehicle that serves any of S crosses the boundary twice,
/// and carries at most the capacity, so every plan satisfies that.
///
/// Node 0 is the depot, and `value` is x, in either direction. A set is grown from each customer,
/// always by the one that is most strongly tied to it. That is a heuristic, and takes
/// O(n m log m). The most violated sets come first.
std::vector<Nodes> capacity_sets(const Graph &graph, Values value, Values demand, double capacity,
                                 double tolerance, std::size_t limit);

} // namespace steinercut
