#pragma once

#include "steinercut/separators/cut.hpp"

// Cuts on sets of Steiner nodes, numbered as in Rodriguez-Pereira et al. (2019). Column e is x_e,
// the first traversal of edge e, and column m + e is y_e, the second.
namespace steinercut {

/// (12): (x + y)(delta(S)) >= 2 x_e for an edge e within a set S of Steiner nodes. Valid because
/// a walk that uses e also visits a terminal. Tries the components of x + y above `threshold`.
Cuts steiner_component_cuts(const Graph &graph, Values x, Values y, const Flags &terminal,
                            double threshold, double tolerance = default_tolerance);
/// (12), exactly: one flow per used edge between Steiner nodes.
Cuts steiner_set_cuts(const Graph &graph, Values x, Values y, const Flags &terminal,
                      double tolerance = default_tolerance);

/// (14): x(delta(u) - e) >= x_e at a Steiner node u. An optimal walk with the fewest steps makes
/// no trip to u and straight back, so it satisfies this.
Cuts dead_end_cuts(const Graph &graph, Values x, const Flags &terminal,
                   double tolerance = default_tolerance);
/// (15), exactly: x(delta(S) - delta(v)) >= x_e for e from v into a set S of Steiner nodes. The
/// same walk satisfies it, since it could drop all its steps in S if they hung on v alone. One flow
/// per end of a used edge.
Cuts dead_end_set_cuts(const Graph &graph, Values x, const Flags &terminal,
                       double tolerance = default_tolerance);

} // namespace steinercut
