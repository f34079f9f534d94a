#pragma once

#include "steinercut/graph/dijkstra.hpp"

namespace steinercut {

struct Walk {
    Nodes nodes;
    std::vector<int> edges;
};

/// A closed walk from `start` that crosses each edge of its component `times[edge]` times.
/// Throws std::invalid_argument if a degree there is odd.
Walk euler_walk(const Graph &graph, std::vector<int> times, int start);

/// Joins consecutive stops by shortest paths. Throws std::invalid_argument if there is none.
Walk walk_through(const Graph &graph, Values cost, Way way, std::span<const int> stops);

} // namespace steinercut
