#include "steinercut/dp/table.hpp"

#include <algorithm>

namespace steinercut {

namespace {

// An edge at a barrier joins nothing: it tags its other end, and shows that the barrier is used.
Signature crossed(Table &table, int times, const WalkRules &rules) {
    Signature signature;
    const auto new_tags = [&]() -> Tags & {
        signature.tags = static_cast<std::uint32_t>(table.tags.size());
        return table.tags.emplace_back();
    };
    for (int end : {0, 1}) {
        const int node = table.boundary[end];
        const auto barrier = std::ranges::find(rules.barriers, node);
        if (barrier == rules.barriers.end())
            continue;
        Tags &tags = new_tags();
        signature.odd = times % 2 << (1 - end);
        signature.set_label(1 - end, 2 - end);
        tags[1 - end] = static_cast<std::uint16_t>(meets_barrier |
                                                   times % 2 << (barrier - rules.barriers.begin()));
        if (rules.terminal[node])
            signature.set_label(end, end + 1), tags[end] = meets_barrier;
        return signature;
    }
    signature.set_label(0, 1), signature.set_label(1, 1);
    signature.odd = times == 1 ? 3 : 0;
    if (std::ranges::find_first_of(table.boundary, rules.anchors) != table.boundary.end())
        new_tags()[0] = meets_barrier;
    return signature;
}

} // namespace

Table edge_table(const Graph &graph, Values cost, int edge, const WalkRules &rules,
                 const DualBound &duals) {
    Table table;
    auto [u, v] = graph.edge(edge);
    table.boundary = {std::min(u, v), std::max(u, v)};
    const auto activity = [](int times, DualBound::Entry entry) {
        return static_cast<std::uint8_t>(std::min(times * entry.coefficient, most_activity));
    };
    // Dropping two of three crossings leaves a tour, so an edge is crossed at most twice.
    const bool opening = !rules.opening.empty() && rules.opening[edge];
    // An opening that is free and not counted can only help.
    const bool always = opening && cost[edge] == 0 && rules.most_openings < 0;
    for (int times = always ? 2 : 0; times <= 2; times += opening ? 2 : 1) {
        State state{{}, times * cost[edge], duals.edge_excess(edge, times), {times, 0}};
        if (times > 0)
            state.signature = crossed(table, times, rules);
        if (times > 0 && opening && rules.most_openings >= 0)
            state.signature.odd = 1 << count_shift;
        for (DualBound::Entry entry : duals.entries(edge))
            state.excess += duals.row(entry.row).excess(activity(times, entry));
        table.states.push_back(state);
    }
    std::ranges::stable_sort(table.states, {}, &State::excess);
    for (DualBound::Entry entry : duals.entries(edge))
        table.open_rows.push_back({entry.row, 1});
    for (const State &state : table.states)
        for (DualBound::Entry entry : duals.entries(edge))
            table.activity.push_back(activity(state.origin.left, entry));
    return table;
}

} // namespace steinercut
