#pragma once

#include "steinercut/cycles/parity_cuts.hpp"
#include "steinercut/cycles/street_map.hpp"
#include "steinercut/cycles/tightening.hpp"

#include <array>
#include <unordered_set>

namespace steinercut {

struct CycleEffort {
    int most_cuts = 100;
    /// The number of shrunk support graphs in which combs are sought.
    int shrinkings = 0;
    ParityEffort parity{.windows_per_end = 0};
    /// Rows with more slack than this are not tried in zero-half sums.
    double most_slack = 0.4;
    int most_set_ends = 30;
    /// The other families are then sought beside the zero-half cuts. The cuts found are the same.
    bool second_thread = false;
    /// Only a directed cycle through all nodes has street cuts.
    bool on_streets = false;
    /// Whether nodes are moved between the classes of tight cuts. Every cut in the pool must then
    /// hold for all cycles through all nodes.
    bool tightens = false;
};

inline constexpr std::array cycle_family_names = {"connectivity", "pool",   "comb",
                                                  "zero-half",    "street", "tightened"};

struct CycleRound {
    std::vector<SharedCut> cuts;
    std::array<int, cycle_family_names.size()> counts{};
    std::array<double, cycle_family_names.size()> seconds{};
};

/// Finds cuts for the cycles through all nodes, and remembers them: a cut that has left the LP is
/// often needed again, and zero-half cuts build on earlier ones. One object serves one thread.
class CycleSeparator {
  public:
    CycleSeparator(bool directed, unsigned seed) : directed_(directed), random_(seed) {}

    /// The best violated cuts at a point that meets the degree equations, each in a form that is
    /// sparse on the arcs of `graph`. If the point violates a subtour row, there is at least one.
    /// Cuts rank higher where the arcs in doubt are long, since more of the gap lies there.
    ///
    /// The searches look at `steady`, which is `value` or a mean of it and earlier points. An LP
    /// has many optima of nearly one value, and a cut that several of them violate is hard to
    /// dodge.
    CycleRound separate(const Graph &graph, Values value, Values steady, Values length,
                        const CycleEffort &effort, const Deadline &deadline);
    /// The same for points of `graph` that have rows of their own, always of one kind.
    CycleRound separate(const Graph &graph, const CyclePoint &point, const CyclePoint &steady,
                        Values length, const CycleEffort &effort, const Deadline &deadline);

    /// Tells where the arcs run, which gives better street cuts.
    void use_streets(StreetMap map) { streets_ = std::move(map); }

    /// Adds cuts to the pool, such as those that another thread has found.
    void remember(const std::vector<SharedCut> &cuts);
    void reseed(unsigned seed) { random_.seed(seed); }

    /// Up to `most` subtour rows that are worth branching on: a cycle enters the set once, or more
    /// often, and the point does neither. Sets with long arcs around them come first.
    std::vector<SharedCut> branching_sets(const Graph &graph, Values value, Values length,
                                          int most) const;
    std::vector<SharedCut> branching_sets(const Graph &graph, const CyclePoint &point,
                                          Values length, int most) const;

  private:
    struct Pooled {
        SharedCut cut;
        /// The last round in which it was tight or violated.
        long used;
        /// Is worked out when it is first needed.
        std::shared_ptr<const Cloning> cloning = nullptr;
    };
    struct Finds;
    class Harvest;

    std::vector<const ClassCut *> search_pool(Harvest &harvest, double most_slack);
    std::vector<Finds> search_further(const CyclePoint &steady, Values length,
                                      const CycleEffort &effort, unsigned seed,
                                      const Deadline &deadline);
    std::vector<ClassCut> tighten_pool(const CyclePoint &steady, const Deadline &deadline);
    std::vector<ClassCut> search_streets(const CyclePoint &steady, Values length,
                                         const CycleEffort &effort, unsigned seed,
                                         const Deadline &deadline);
    void forget_idle_cuts();

    bool directed_;
    std::mt19937 random_;
    std::optional<StreetMap> streets_;
    long round_ = 0;
    std::vector<Pooled> pool_;
    std::unordered_set<std::uint64_t> pooled_hashes_;
};

} // namespace steinercut
