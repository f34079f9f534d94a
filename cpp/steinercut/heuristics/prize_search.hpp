#pragma once

#include "steinercut/heuristics/rings.hpp"

namespace steinercut {

/// Maximise the prizes on one ring less `travel_weight` times its length, within both limits.
struct PrizeProblem {
    std::vector<double> prize, demand;
    double budget = infinity;
    double capacity = infinity;
    double travel_weight = 0;
};

/// Improves a ring, which may break the limits, by forcing groups of customers in or out. The ring
/// starts with its depot, and the distances are as `Rings` needs them. Demands and limits are not
/// negative. A step takes up to quadratic time in the stops.
Nodes improve_prize_ring(const Distances &distances, const PrizeProblem &problem, Nodes ring,
                         Annealing plan, const Deadline &deadline);

/// A ring within the limits, made of customers that are each drawn with their `chance`. `empty`
/// holds the depot alone.
Nodes random_prize_ring(Rings empty, const PrizeProblem &problem, Values chance, Random &random,
                        const Deadline &deadline);

} // namespace steinercut
