#pragma once

#include "steinercut/heuristics/rings.hpp"

namespace steinercut {

/// Improves a tour under distances that differ by direction, by swapping stretches that follow one
/// another: no stretch is ever reversed.
Nodes improve_directed_tour(const Distances &distances, Nodes order, Annealing plan,
                            const Deadline &deadline);

} // namespace steinercut
