#pragma once

#include "steinercut/separators/cut.hpp"

#include <optional>

namespace steinercut {

/// Connectivity cuts: x(delta(S)) >= max of demand over S, for node sets S without a root.
/// Valid because a closed walk from a root to a node of S crosses delta(S) twice.
struct Demands {
    std::vector<double> demand;
    Flags root;
};

/// Demand 2 at each terminal, and the first one as the root.
Demands terminal_demands(const Flags &terminal);

/// Heuristic: tries each component of the edges above `threshold`, in nearly linear time.
Cuts component_cuts(const Graph &graph, Values value, const Demands &demands, double threshold,
                    double tolerance = default_tolerance);

/// Exact: the cuts include a most violated one. One flow per node left after Padberg and Rinaldi's
/// shrinking. Values are not negative; loops, parallel edges and nodes without edges are fine.
Cuts connectivity_cuts(const Graph &graph, Values value, const Demands &demands,
                       double tolerance = default_tolerance);

/// The heuristic if there is a threshold, and the exact separator if not.
inline Cuts separate_connectivity(const Graph &graph, Values value, const Demands &demands,
                                  std::optional<double> threshold, double tolerance) {
    return threshold ? component_cuts(graph, value, demands, *threshold, tolerance)
                     : connectivity_cuts(graph, value, demands, tolerance);
}

} // namespace steinercut
