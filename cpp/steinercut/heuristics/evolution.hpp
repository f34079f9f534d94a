#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/heuristics/candidates.hpp"

namespace steinercut {

struct Evolution {
    int population;
    /// The children tried for each pair of parents.
    int children;
    /// It ends after so many generations without a better best tour.
    int patience;
    unsigned seed;
};

/// A short tour, by a genetic algorithm with edge assembly crossover (Nagata and Kobayashi). There
/// must be five or more stops.
///
/// The first tours are made short under the `guide`, which may be `near` itself. An LP's reduced
/// costs are a far better one: they know which long steps a tour cannot avoid.
///
/// A child replaces its own first parent, and the one chosen gains most length for the diversity
/// that the population loses. So good edges spread slowly, and few are lost early. The
/// `known` tour joins only at the end, when it and the winner take what is better from each other.
Nodes evolve_tour(const Candidates &near, const Candidates &guide, const Nodes &known,
                  Evolution plan, const Deadline &deadline);

} // namespace steinercut
