#pragma once

#include "steinercut/graph/dijkstra.hpp"

namespace steinercut {

struct Walk {
    Nodes nodes;
    std::vector<int> edges;
};

/// A closed walk from `start` that crosses each edge of its component `times[edge]` times.
/// Loops are left out. Hierholzer's algorithm, in time linear in the graph and the walk. Throws
/// std::invalid_argument if a degree there is odd.
Walk euler_walk(const Graph &graph, std::vector<int> times, int start);

} // namespace steinercut
