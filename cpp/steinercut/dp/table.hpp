#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/dp/dual_bound.hpp"
#include "steinercut/dp/signature.hpp"
#include "steinercut/dp/walk_rules.hpp"

#include <algorithm>

namespace steinercut {

/// A row's activity is the sum of its terms within a cluster. It is capped to fit a byte, which can
/// only lower an excess.
inline std::uint8_t capped_activity(int activity) {
    constexpr int most = 120;
    return static_cast<std::uint8_t>(std::min(activity, most));
}

/// The states that a state was made from; for a single edge, `left` is how often it is crossed.
struct Origin {
    int left, right;
};

/// The cheapest known part of a tour with some signature. `DualBound` explains the excess.
struct State {
    Signature signature;
    double cost;
    double excess;
    Origin origin;
};

/// The states of a cluster, by increasing excess.
struct Table {
    /// A row with edges both inside and outside the cluster.
    struct OpenRow {
        int row;
        int edges_inside;
    };

    Nodes boundary;
    std::vector<State> states;
    /// The lists that signatures refer to. The first is all zero.
    std::vector<Tags> tags{Tags{}};
    /// By increasing row number.
    std::vector<OpenRow> open_rows;
    /// For each state, its activity in each open row.
    std::vector<std::uint8_t> activity;
    /// No state that was dropped only to save room had less excess.
    double dropped_excess = infinity;

    double least_excess() const { return states.empty() ? infinity : states.front().excess; }
    /// The activities of one state, in the order of `open_rows`.
    const std::uint8_t *activity_of(int state) const {
        return activity.data() + state * open_rows.size();
    }
};

/// The states of a cluster of one edge: crossed not at all, once or twice, as the rules allow.
Table edge_table(const Graph &graph, Values cost, int edge, const WalkRules &rules,
                 const DualBound &duals);

struct JoinLimits {
    /// States of greater excess lead to no tour that is wanted.
    double excess;
    /// Beyond this many, the states of greatest excess are dropped.
    std::size_t states;
};

/// The table of the union of two clusters, whose boundary is `boundary`. Neither table may be
/// empty. The time is linear in the pairs of states tried, which are a bounded multiple of
/// `limits.states`. Past the deadline the result is incomplete.
///
/// Two states make one by adding their costs and parities and merging the components that share a
/// node. A node that leaves the boundary gets no more edges, so it must have even degree, be in use
/// if it is a terminal, and not be the last boundary node of a component without a depot.
///
/// Example. Join the path b - a - d - e of `Signature`, at costs 2, 4 and 1, with an edge be of
/// cost 2. Both b and e stay. Six pairs leave them joined and even, and the first is kept:
///
///     path 1 1 1, be once:     7 + 2 =  9        path 0 2 2, be twice:  10 + 4 = 14
///     path 2 0 2, be twice:    6 + 4 = 10        path 2 2 0, be twice:  12 + 4 = 16
///     path 2 2 2, be unused:  14 + 0 = 14        path 2 2 2, be twice:  14 + 4 = 18
Table join_tables(const Table &left, const Table &right, const Nodes &boundary,
                  const WalkRules &rules, const DualBound &duals, JoinLimits limits,
                  const Deadline &deadline);

} // namespace steinercut
