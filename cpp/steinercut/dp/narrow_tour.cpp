#include "steinercut/dp/narrow_tour.hpp"

#include "steinercut/dp/table.hpp"

#include <algorithm>
#include <queue>
#include <stdexcept>

namespace steinercut {

namespace {

void check_arguments(const Graph &graph, const WalkRules &rules, const Decomposition &plan) {
    if (plan.joins.empty() || std::ssize(plan.boundary) != 2 * graph.edge_count() - 1)
        throw std::invalid_argument("the decomposition is not one of this graph");
    if (plan.width > Decomposition::widest)
        throw std::invalid_argument("the decomposition is too wide");
    if (std::ssize(rules.barriers) > WalkRules::most_barriers ||
        rules.most_openings > WalkRules::most_counted)
        throw std::invalid_argument("too many depots for the dynamic program");
    const Flags barrier = flags_of(graph.node_count(), rules.barriers);
    for (auto [tail, head] : graph.edges())
        if (barrier[tail] && barrier[head])
            throw std::invalid_argument("an edge joins two barriers");
}

/// The cluster that each one is joined into, or -1 for the last.
std::vector<int> parents(const Decomposition &plan, int edge_count) {
    std::vector<int> parent(plan.boundary.size(), -1);
    for (int cluster = edge_count; cluster < std::ssize(parent); ++cluster) {
        const auto [left, right] = plan.joins[cluster - edge_count];
        parent[left] = cluster;
        parent[right] = cluster;
    }
    return parent;
}

/// How often each edge is crossed in a state of the last table.
std::vector<int> trace_back(const Decomposition &plan,
                            const std::vector<std::vector<Origin>> &origins, int edge_count,
                            int last_state) {
    std::vector<int> chosen(origins.size(), last_state);
    for (int cluster = static_cast<int>(origins.size()) - 1; cluster >= edge_count; --cluster) {
        const Origin origin = origins[cluster][chosen[cluster]];
        chosen[plan.joins[cluster - edge_count].left] = origin.left;
        chosen[plan.joins[cluster - edge_count].right] = origin.right;
    }
    std::vector<int> times;
    for (int edge = 0; edge < edge_count; ++edge)
        times.push_back(origins[edge][chosen[edge]].left);
    return times;
}

} // namespace

NarrowTour narrow_tour(const LooplessGraph &graph, Values cost, const WalkRules &rules,
                       const Decomposition &plan, const DualBound &duals, double cutoff,
                       std::size_t most_states, const Deadline &deadline) {
    check_arguments(graph, rules, plan);
    for (int node : members_of(rules.terminal))
        if (graph.degree(node) == 0)
            return {{}, infinity};

    const int edge_count = graph.edge_count();
    const std::vector<int> parent = parents(plan, edge_count);
    // A table is freed once it is joined; its origins stay, to trace the tour back.
    std::vector<Table> tables(parent.size());
    std::vector<std::vector<Origin>> origins(parent.size());
    // Small joins go first: each raises the floor, which then prunes the large ones.
    using Ready = std::pair<double, int>;
    std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready;
    NarrowTour result{{}, infinity};
    // The base plus the least excess of each table that waits to be joined. No tour made of their
    // states costs less.
    double floor = duals.base();
    const auto store = [&](int cluster, Table table) {
        floor += table.least_excess();
        for (const State &state : table.states)
            origins[cluster].push_back(state.origin);
        tables[cluster] = std::move(table);
        if (parent[cluster] < 0)
            return;
        auto [left, right] = plan.joins[parent[cluster] - edge_count];
        const double pairs = double(origins[left].size()) * double(origins[right].size());
        const bool both_stored = pairs > 0;
        if (both_stored)
            ready.push({pairs, parent[cluster]});
    };
    for (int edge = 0; edge < edge_count; ++edge)
        store(edge, edge_table(graph, cost, edge, rules, duals));

    while (!ready.empty()) {
        const int cluster = ready.top().second;
        ready.pop();
        const Table left = std::move(tables[plan.joins[cluster - edge_count].left]);
        const Table right = std::move(tables[plan.joins[cluster - edge_count].right]);
        const double elsewhere = floor - left.least_excess() - right.least_excess();
        Table table = join_tables(left, right, plan.boundary[cluster], rules, duals,
                                  {cutoff - elsewhere, most_states}, deadline);
        if (deadline.expired()) {
            result.bound = std::min(result.bound, floor);
            return result;
        }
        // A tour through a state that was dropped for room costs at least this much.
        const double through_dropped = std::max(floor, elsewhere + table.dropped_excess);
        result.bound = std::min(result.bound, through_dropped);
        if (table.states.empty())
            return result;
        floor = elsewhere;
        store(cluster, std::move(table));
    }
    // Complete solutions differ in their number of openings, so least excess is not least cost.
    const auto &complete = tables.back().states;
    const auto cheapest = std::ranges::min_element(complete, {}, &State::cost);
    result.times = trace_back(plan, origins, edge_count, int(cheapest - complete.begin()));
    result.bound = std::min(result.bound, cheapest->cost);
    return result;
}

} // namespace steinercut
