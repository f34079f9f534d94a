#include "steinercut/dp/table.hpp"

#include <algorithm>

namespace steinercut {

namespace {

Tags &add_tags(Table &table, Signature &signature) {
    signature.set_tags(static_cast<std::uint32_t>(table.tags.size()));
    return table.tags.emplace_back();
}

// An edge at a barrier joins nothing: it tags its other end, and shows that the barrier is used.
Signature crossed_at_barrier(Table &table, int times, int barrier_end, int barrier_number,
                             const WalkRules &rules) {
    const int other_end = 1 - barrier_end;
    Signature signature;
    Tags &tags = add_tags(table, signature);
    signature.set_label(other_end, Signature::label_from(other_end));
    tags[other_end] = meets_depot;
    if (times == 1) {
        signature.set_counts(1U << other_end, 0);
        tags[other_end] |= static_cast<Tag>(1 << barrier_number);
    }
    if (rules.terminal[table.boundary[barrier_end]]) {
        signature.set_label(barrier_end, Signature::label_from(barrier_end));
        tags[barrier_end] = meets_depot;
    }
    return signature;
}

/// The signature of the table's edge when it is crossed once or twice.
Signature crossed(Table &table, int times, const WalkRules &rules) {
    for (int end : {0, 1}) {
        const auto barrier = std::ranges::find(rules.barriers, table.boundary[end]);
        if (barrier != rules.barriers.end())
            return crossed_at_barrier(table, times, end, int(barrier - rules.barriers.begin()),
                                      rules);
    }
    constexpr std::uint32_t both_ends = 0b11;
    Signature signature;
    for (int end : {0, 1})
        signature.set_label(end, Signature::label_from(0));
    if (times == 1)
        signature.set_counts(both_ends, 0);
    if (std::ranges::find_first_of(table.boundary, rules.anchors) != table.boundary.end())
        add_tags(table, signature)[0] = meets_depot;
    return signature;
}

} // namespace

Table edge_table(const Graph &graph, Values cost, int edge, const WalkRules &rules,
                 const DualBound &duals) {
    Table table;
    auto [u, v] = graph.edge(edge);
    table.boundary = {std::min(u, v), std::max(u, v)};

    const bool opening = !rules.opening.empty() && rules.opening[edge];
    const bool counted = opening && rules.most_openings >= 0;
    // An opening that is free and not counted can only help.
    const int fewest = opening && !counted && cost[edge] == 0 ? 2 : 0;
    // Dropping two of three crossings leaves a tour, so an edge is crossed at most twice.
    for (int times = fewest; times <= 2; ++times) {
        if (opening && times == 1)
            continue;
        State state{{}, times * cost[edge], duals.edge_excess(edge, times), {times, 0}};
        if (times > 0)
            state.signature = crossed(table, times, rules);
        if (times > 0 && counted)
            state.signature.set_counts(0, 1);
        for (auto [row, coefficient] : duals.entries(edge))
            state.excess += duals.row(row).excess(capped_activity(times * coefficient));
        table.states.push_back(state);
    }
    std::ranges::stable_sort(table.states, {}, &State::excess);

    for (DualBound::Entry entry : duals.entries(edge))
        table.open_rows.push_back({entry.row, 1});
    for (const State &state : table.states) {
        const int times = state.origin.left;
        for (DualBound::Entry entry : duals.entries(edge))
            table.activity.push_back(capped_activity(times * entry.coefficient));
    }
    return table;
}

} // namespace steinercut
