#pragma once

#include "steinercut/separators/cut.hpp"

// Combs and blossoms. The direction of an edge plays no part, so they also serve directed models.
// Each function throws std::invalid_argument if an array has the wrong length.
namespace steinercut {

/// Combs z(delta(H)) + sum z(delta(T_i)) >= 3k + 1, with an odd number k of teeth, which hold for
/// every closed walk through the terminals. A walk crosses the boundary of a tooth, and those of
/// its parts within and outside H, twice each; and the left side is even.
///
/// A heuristic, which takes a Gomory-Hu tree in each of `shrinkings` shrunk graphs.
Cuts comb_rows(const Graph &graph, Values value, const Flags &terminal, int shrinkings,
               unsigned seed, double tolerance = default_tolerance);

/// Blossoms x(delta(H) - T) - x(T) >= 1 - |T|, where T is an odd number of pairs of nodes across
/// delta(H), and x adds up all edges between a pair. A cycle through three or more nodes joins a
/// pair at most once, and crosses delta(H) evenly. Exact.
Cuts blossom_cuts(const Graph &graph, Values value, double tolerance = default_tolerance);

} // namespace steinercut
