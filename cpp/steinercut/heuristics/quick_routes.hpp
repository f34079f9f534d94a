#pragma once

#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/dijkstra.hpp"

// Routes that need no table of distances, for when there is no time to make one. Costs are not
// negative.
namespace steinercut {

/// The positions of the stops, in the order of always going on to the nearest one left. Stops of
/// lower `stage` come first. The list ends early if none of the stage that is due can be reached.
/// One search per stop, which ends at the next.
Nodes nearest_first(const Graph &graph, Values cost, Way way, int start, const DistinctNodes &stops,
                    const std::vector<int> &stage);

/// For each node, the position of the nearest source, or -1. The way there passes no other source.
/// One search in all, on two-way streets.
std::vector<int> nearest_source(const Graph &graph, Values cost, const DistinctNodes &sources);

} // namespace steinercut
