#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/dp/dual_bound.hpp"
#include "steinercut/dp/walk_rules.hpp"

#include <array>

namespace steinercut {

constexpr int count_shift = 24;
constexpr std::uint16_t meets_barrier = 1 << 15;
/// Activities are capped, so that they fit a byte.
constexpr int most_activity = 120;

/// What the rest of a tour needs to know about its part within a cluster of edges: which boundary
/// nodes have odd degree, and which are joined. Of all parts that look alike, a cheapest serves.
struct Signature {
    /// Five bits per boundary node: one more than the first position of its component, or zero.
    /// Zero is a Steiner node not in use, or a terminal not yet joined to another boundary node.
    std::array<std::uint64_t, 2> labels{};
    /// A bit per boundary node, and from bit `count_shift` the number of opening edges in use.
    std::uint32_t odd = 0;
    /// The components' tags, as an index into the table's list.
    std::uint32_t tags = 0;

    int label(int position) const { return labels[position / 12] >> (position % 12 * 5) & 31; }
    void set_label(int position, std::uint64_t label) {
        labels[position / 12] |= label << (position % 12 * 5);
    }
    bool operator==(const Signature &) const = default;
};

/// For the component that starts at each position: a bit per barrier that it meets an odd number
/// of times, and `meets_barrier` if it meets any.
using Tags = std::array<std::uint16_t, 24>;

/// The states that a state was made from; for a single edge, `left` is how often it is crossed.
struct Origin {
    int left, right;
};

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
    std::vector<Tags> tags{Tags{}};
    std::vector<OpenRow> open_rows;
    /// For each state, its activity in each open row.
    std::vector<std::uint8_t> activity;
    /// No state that was dropped only to save room had less excess.
    double dropped_excess = infinity;

    double least_excess() const { return states.empty() ? infinity : states.front().excess; }
};

Table edge_table(const Graph &graph, Values cost, int edge, const WalkRules &rules,
                 const DualBound &duals);

struct JoinLimits {
    /// States of greater excess lead to no tour that is wanted.
    double excess;
    std::size_t states;
};

/// Past the deadline the result is incomplete.
Table join_tables(const Table &left, const Table &right, const Nodes &boundary,
                  const WalkRules &rules, const DualBound &duals, JoinLimits limits,
                  const Deadline &deadline);

} // namespace steinercut
