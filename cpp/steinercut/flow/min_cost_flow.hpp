#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// The cheapest numbers of crossings, at least `least`, that leave each node as often as they enter
/// it. Edges run from tail to head, have no capacity, and cost zero or more.
///
/// Successive shortest paths with node potentials: one search for each unit at worst, which ends at
/// the nearest node that lacks one. Throws OutOfTime, and std::invalid_argument if there is none.
std::vector<int> cheapest_circulation(const Graph &graph, Values cost,
                                      const std::vector<int> &least, const Deadline &deadline);

} // namespace steinercut
