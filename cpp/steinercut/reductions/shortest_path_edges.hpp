#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/reductions/network.hpp"

namespace steinercut {

/// Keeps the edges on some shortest path between two terminals: an optimal tour consists of such
/// paths (Proposition 2.1 of Rodriguez-Pereira et al.). One search per terminal, which ends at the
/// terminals around it. Past the deadline it keeps all edges.
SimpleNetwork keep_shortest_path_edges(const Network &network, const Deadline &deadline);

} // namespace steinercut
