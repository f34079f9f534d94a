#pragma once

#include "steinercut/heuristics/rings.hpp"

namespace steinercut {

/// Improves a tour under distances that differ by direction, by swapping stretches that follow one
/// another: no stretch is ever reversed. `order` lists each stop once, and no distance is negative.
/// Finding the neighbours takes O(n^2), and each step of the annealing O(n) for each move it makes.
Nodes improve_directed_tour(const Distances &distances, Nodes order, Annealing plan,
                            const Deadline &deadline);

} // namespace steinercut
