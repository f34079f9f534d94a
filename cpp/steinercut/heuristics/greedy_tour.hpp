#pragma once

#include "steinercut/heuristics/distances.hpp"

namespace steinercut {

/// Takes the edges of `preferred` in order wherever they extend paths, then joins the paths, always
/// going on to the nearest end. That takes time quadratic in the number of paths.
Nodes greedy_tour(const Distances &distances, std::span<const Edge> preferred);

} // namespace steinercut
