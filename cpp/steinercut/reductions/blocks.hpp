#pragma once

#include "steinercut/reductions/network.hpp"

namespace steinercut {

/// The biconnected components that a tour of the terminals must enter, bridges included.
///
/// A closed walk falls into one closed walk per block, and those join up again at the cut nodes.
/// So a cut node with terminals on both sides is a terminal of its blocks, and a block left with
/// fewer than two terminals is not needed. Throws std::invalid_argument unless all terminals are
/// connected. Hopcroft and Tarjan's search finds the blocks in linear time.
std::vector<SimpleNetwork> split_into_blocks(const Network &network);

} // namespace steinercut
