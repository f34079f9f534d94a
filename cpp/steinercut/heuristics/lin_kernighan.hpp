#pragma once

#include "steinercut/heuristics/candidates.hpp"
#include "steinercut/heuristics/greedy_tour.hpp"

namespace steinercut {

/// Chained Lin-Kernighan from `order`: `kicks` local double bridges, each followed by a descent
/// and undone if the tour got longer. The edges in `hints` are tried beside each stop's nearest.
///
/// A descent makes chains of 2-opt moves, each of which breaks the edge that the last one closed
/// the tour with, and keeps a chain up to its best tour. The moves are Lin and Kernighan's, and the
/// kicks Martin, Otto and Felten's. A move takes O(n) at worst. `order` lists each stop once; if
/// one of its steps has no known distance, it comes back unchanged.
Nodes improve_tour(const Candidates &near, Nodes order, std::span<const Edge> hints, long kicks,
                   unsigned seed, const Deadline &deadline);

} // namespace steinercut
