#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/reductions/network.hpp"

namespace steinercut {

/// Removes edges that another path matches, and replaces Steiner nodes by edges between their
/// neighbours where that adds at most `growth` edges. Both keep every distance between the nodes
/// that remain, and those distances are all that a tour's cost depends on. Each test is a search of
/// bounded size. Past the deadline the rest is left as it is.
SimpleNetwork bypass_steiner_nodes(const SimpleNetwork &network, int growth,
                                   const Deadline &deadline);

/// The same for Steiner nodes of degree one and two alone, which needs no search.
SimpleNetwork bypass_chains(const SimpleNetwork &network, const Deadline &deadline);

} // namespace steinercut
