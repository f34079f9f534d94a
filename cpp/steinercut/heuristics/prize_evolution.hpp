#pragma once

#include "steinercut/heuristics/prize_search.hpp"

namespace steinercut {

/// A good directed ring from node 0, by evolution as in `evolve_tour`. The first rings hold each
/// customer with its `chance`, such as its value in an LP. Throws std::invalid_argument unless
/// there is a prize, a demand and a chance for each node.
///
/// Each limit has a price, which follows the population's use of it. So the ring may break a limit
/// slightly, or leave a little of it unused, and `improve_prize_ring` should follow.
Nodes evolve_prize_ring(const Distances &distances, const PrizeProblem &problem, Values chance,
                        int population, unsigned seed, const Deadline &deadline);

} // namespace steinercut
