#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/heuristics/distances.hpp"

namespace steinercut {

/// A ring from stop 0 that costs least in travel less prizes, with its demands within a capacity.
/// Distances may differ by direction. Demands are zero or more.
struct LoadedRing {
    static constexpr int most_stops = 256;

    const Distances &distances;
    std::vector<double> prize, demand;
    double travel_weight, capacity;
};

struct LabelledRing {
    /// The best ring found within the cutoff, from stop 0; just that stop if there is none.
    Nodes ring{0};
    /// No ring that serves a stop costs less, unless it is above the cutoff.
    double bound = -infinity;
};

/// This is a fleet's pricing problem, with the prizes as dual values. The cheapest walk of each
/// pass is a bound. The stops then remember more, so that the best walks' cycles are ruled out,
/// until the cheapest walk is a ring. It suits rings of a few stops, and gives up after about
/// `most_steps` comparisons, or when the memories are full.
LabelledRing label_loads(const LoadedRing &task, double cutoff, double most_steps,
                         const Deadline &deadline);

} // namespace steinercut
