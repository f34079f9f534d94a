#pragma once

#include "steinercut/heuristics/neighbourhood.hpp"

namespace steinercut {

/// Chained Lin-Kernighan from `order`: `kicks` local double bridges, each followed by a descent
/// and undone if the tour got longer. The edges in `hints` are tried beside each stop's nearest.
Nodes improve_tour(const Neighbourhood &near, Nodes order, std::span<const Edge> hints, long kicks,
                   unsigned seed, const Deadline &deadline);

/// Takes the edges of `preferred` in order wherever they extend paths, then joins the paths.
Nodes greedy_tour(const Distances &distances, std::span<const Edge> preferred);

double tour_length(const Distances &distances, const Nodes &order);

} // namespace steinercut
