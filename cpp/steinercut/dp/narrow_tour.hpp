#pragma once

#include "steinercut/dp/decomposition.hpp"
#include "steinercut/dp/dual_bound.hpp"
#include "steinercut/dp/walk_rules.hpp"

namespace steinercut {

struct NarrowTour {
    /// How often the best tour found crosses each edge; empty if none was found.
    std::vector<int> times;
    /// No tour that costs at most the cutoff costs less than this; infinite if there is none.
    double bound = 0;
};

struct ProgramLimits {
    double cutoff;
    /// For each table.
    std::size_t states;
    /// Each makes one join at a time.
    int threads = 1;
};

/// The Steiner TSP by dynamic programming over a branch decomposition, for tours that cost at most
/// `cutoff`. A state goes when its excess, with the least excess of the other clusters, takes the
/// dual bound past the cutoff. A table keeps the `states` of least excess; if one overflows,
/// the bound says what the dropped states could have reached. Throws std::invalid_argument if the
/// plan is too wide or not of this graph's size, or the rules are not as `WalkRules` describes.
///
/// The plan must be of this graph, which needs two or more edges, and its root a terminal unless
/// the rules have depots. Parallel edges and zero costs are fine; only openings may cost less than
/// zero. A terminal without edges means that there is no tour. The tour found may cost more than
/// the cutoff, since an excess is only a bound.
///
/// Each of the m - 1 joins tries a bounded multiple of `states` pairs of states, and never
/// more than the width allows. docs/dynamic-program.md explains the method and why its pruning is
/// safe.
NarrowTour narrow_tour(const LooplessGraph &graph, Values cost, const WalkRules &rules,
                       const Decomposition &plan, const DualBound &duals, ProgramLimits limits,
                       const Deadline &deadline);

} // namespace steinercut
