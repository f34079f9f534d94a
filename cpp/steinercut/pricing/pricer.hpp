#pragma once

#include "steinercut/pricing/neighbourhoods.hpp"
#include "steinercut/pricing/prices.hpp"
#include "steinercut/pricing/route_graph.hpp"

#include <optional>

namespace steinercut {

/// Finds the walks of least reduced cost for each kind of vehicle. Every route is among the walks,
/// unless `narrow` has shown that no better plan has it. A copy is cheap, and changes on its own.
///
/// The functions that take a deadline throw OutOfTime.
class Pricer {
  public:
    struct Effort {
        /// Limits on the arcs out of a vertex and on the labels of a batch make pricing a
        /// heuristic.
        int most_arcs, batch_size;
        int level_count;
        int most_columns;
        double most_work;
    };
    struct Priced {
        WalkColumns columns;
        /// For each kind, the least reduced cost that was found, or zero if that is less.
        std::vector<double> least;
        double work = 0;
        /// False if the work or the memory ran out.
        bool is_finished = true;
    };
    struct Narrowed {
        double work = 0;
        bool is_finished = true;
        /// Nothing if they are too many.
        std::optional<WalkColumns> routes;
    };

    /// The fleet must outlive the pricer.
    Pricer(const Fleet &fleet, int neighbours, const Deadline &deadline);

    Priced price(const Prices &prices, const Effort &effort, const Deadline &deadline);

    /// Removes the arcs that no walk takes whose reduced cost is below `gap`, and narrows the
    /// windows of the others. Then tries to list up to `most_routes` routes below that gap; of two
    /// with the same jobs and the same sum of `signatures`, only the cheaper is needed.
    Narrowed narrow(const Prices &prices, double gap, const Prices &signatures, int most_routes,
                    double most_work, const Deadline &deadline);

    /// For each kind and each set of jobs that it could do in a plan, a cheapest route. Nothing if
    /// they are more than `most_routes`, or take too much work.
    std::optional<WalkColumns> all_routes(int most_routes, double most_work,
                                          const Deadline &deadline) const;

    /// See `Neighbourhoods` and `RouteGraph`. Each returns whether pricing has become stricter.
    bool forbid_cycles(const WalkColumns &columns, int most);
    bool keep_resources(const WalkColumns &columns, double share);
    /// Keeps up to `most` further pairs that the columns break, of the first columns first.
    bool keep_pairs(const WalkColumns &columns, int most);
    void keep_all_pairs();

    /// False for columns that pricing would certainly not find any more.
    Flags allows(const WalkColumns &columns) const;
    /// Whether labels are compared as nested_pairs.hpp says, while there are no rank-1 cuts.
    bool nests_pairs() const;
    std::size_t arc_count() const;

  private:
    std::vector<RouteGraph> graphs_;
    std::shared_ptr<const Neighbourhoods> neighbourhoods_;
    /// For each kind, the share of the first resource up to which labels come from the source.
    std::vector<double> middles_;
};

} // namespace steinercut
