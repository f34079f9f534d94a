#pragma once

#include "steinercut/heuristics/rings.hpp"

namespace steinercut {

/// Improves the rings of a ring star by adding, dropping and swapping ring nodes in one vicinity at
/// a time. `assignment(i, j)` is the cost of assigning customer i to host j. It must be complete,
/// and `ring_cost` as `Rings` needs it. A step takes about linear time for each customer that it
/// moves.
std::vector<Nodes> improve_ring_star(const Distances &ring_cost, const Distances &assignment,
                                     std::vector<Nodes> rings, Annealing plan,
                                     const Deadline &deadline);

} // namespace steinercut
