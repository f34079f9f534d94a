#pragma once

#include "steinercut/separators/cut.hpp"

namespace steinercut {

/// x(arcs leaving S) >= 1 for node sets S with a terminal and no root, since a route that visits S
/// goes on to a root. Edges run from tail to head. Exact: the cuts include a most violated one.
/// One flow per terminal. Loops and parallel edges are fine.
Cuts directed_cuts(const Graph &graph, Values value, const Flags &terminal, const Flags &root,
                   double tolerance = default_tolerance);

} // namespace steinercut
