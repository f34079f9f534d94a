#pragma once

#include "steinercut/heuristics/rings.hpp"

namespace steinercut {

/// Improves routes that must hold every customer, by taking out a vicinity and putting it back.
/// Customers missing from `rings` are inserted first. A depot costs `fee` if it has customers,
/// which may be negative, and at most `most_open` may have any. The distances are as `Rings`
/// needs them. A step takes time linear in the stops for each customer that it moves.
std::vector<Nodes> improve_depot_routes(const Distances &distances, std::vector<Nodes> rings,
                                        Values fee, int most_open, Annealing plan,
                                        const Deadline &deadline);

} // namespace steinercut
