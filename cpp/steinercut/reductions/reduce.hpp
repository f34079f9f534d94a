#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/reductions/network.hpp"

namespace steinercut {

/// Independent parts of a Steiner TSP. An optimal tour is one optimal tour per block and a trip
/// there and back between each pair in `trips`, spliced at the nodes they share.
struct Reduction {
    std::vector<SimpleNetwork> blocks;
    std::vector<CostedEdge> trips;
};

/// Exact reductions. Blocks have positive costs and at least three terminals. Throws
/// std::invalid_argument unless the terminals are connected. The `thorough` ones take about one
/// shortest-path search per terminal, and the others nearly linear time; past the deadline the
/// blocks are only less reduced.
Reduction reduce(const Network &network, bool thorough, const Deadline &deadline);

} // namespace steinercut
