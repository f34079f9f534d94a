#pragma once

#include "steinercut/ordered/cut_store.hpp"
#include "steinercut/ordered/cycle_finder.hpp"
#include "steinercut/ordered/hull_cuts.hpp"
#include "steinercut/ordered/star_finder.hpp"

namespace steinercut {

/// How hard one round of a `DesignSeparator` looks. Its families run from the cheapest on, until
/// they have found `enough` cuts.
struct DesignRound {
    /// What the hull cuts of tours may take on average, in `CycleFinder::work`. While they are in
    /// debt, the quicker cuts of `design_cuts.hpp` stand in. Without a figure, both run in full.
    std::optional<int> work;
    int enough;
    /// The most cuts from the store, and from each other family.
    int most_stored, most_new;
    /// The most stars of two nodes to try.
    int pairs;
    /// The least distance between the design and a cut, or a hull.
    double least_depth;
};

/// All cuts in the design variables, for up to 64 nodes, with a memory of those that it has found.
/// Hull cuts of tours count as blocking cuts, and those of stars as cover cuts. For one thread.
class DesignSeparator {
  public:
    /// Throws std::invalid_argument if there are too many nodes.
    explicit DesignSeparator(const Sections &sections);
    DesignSeparator(const DesignSeparator &) = delete;

    const Graph &graph() const { return sections_.graph(); }
    /// `lifted` is as for `HullCuts`. Finding no cut proves nothing.
    Round separate(Values design, std::span<const int> lifted, const DesignRound &plan,
                   unsigned seed, const Deadline &deadline);

  private:
    void remember(Cut &cut);

    const Sections &sections_;
    CutStore store_;
    CycleFinder cycles_;
    StarFinder nodes_, pairs_;
    HullCuts of_cycles_, of_nodes_, of_pairs_;
    std::int64_t credit_ = 0;
};

} // namespace steinercut
