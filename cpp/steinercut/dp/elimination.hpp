#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/graph.hpp"

#include <random>

namespace steinercut {

/// An order in which to eliminate the nodes, where eliminating one joins all its neighbours to each
/// other. The next is the one that adds the fewest edges, give or take a random amount.
/// Empty if every node left has more than `most_neighbours`, or the deadline passes.
Nodes elimination_order(const Graph &graph, int most_neighbours, std::mt19937 &random,
                        const Deadline &deadline);

} // namespace steinercut
