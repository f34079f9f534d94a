#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/reductions/network.hpp"

namespace steinercut {

/// Independent parts of a Steiner TSP. An optimal tour is one optimal tour per block and a trip
/// there and back between each pair in `trips`, spliced at the nodes they share.
struct Reduction {
    std::vector<Network> blocks;
    std::vector<CostedEdge> trips;
};

/// All exact reductions. The terminals must be connected. Blocks have positive costs and at least
/// three terminals.
Reduction reduce(const Network &network, const Deadline &deadline);

} // namespace steinercut
