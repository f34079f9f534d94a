#include "steinercut/dp/narrow_tour.hpp"

#include "steinercut/dp/table.hpp"

#include <algorithm>
#include <queue>
#include <stdexcept>

namespace steinercut {

namespace {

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
    const int edge_count = graph.edge_count(), cluster_count = 2 * edge_count - 1;
    if (plan.joins.empty() || std::ssize(plan.boundary) != cluster_count)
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
    for (int node : members_of(rules.terminal))
        if (graph.degree(node) == 0)
            return {{}, infinity};
    std::vector<int> parent(cluster_count, -1);
    for (int cluster = edge_count; cluster < cluster_count; ++cluster)
        parent[plan.joins[cluster - edge_count].left] =
            parent[plan.joins[cluster - edge_count].right] = cluster;

    std::vector<Table> tables(cluster_count);
    std::vector<std::vector<Origin>> origins(cluster_count);
    // Small joins go first: each raises the floor, which then prunes the large ones.
    using Ready = std::pair<double, int>;
    std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready;
    NarrowTour result{{}, infinity};
    double floor = duals.base();
    const auto store = [&](int cluster, Table table) {
        floor += table.least_excess();

        for (const State &state : table.states)
            origins[cluster].push_back(state.origin);
        tables[cluster] = std::move(table);
        if (parent[cluster] < 0)
            return;
        auto [left, right] = plan.joins[parent[cluster] - edge_count];
        if (!origins[left].empty() && !origins[right].empty())
            ready.push(
                {double(origins[left].size()) * double(origins[right].size()), parent[cluster]});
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
        result.bound = std::min(result.bound, std::max(floor, elsewhere + table.dropped_excess));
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
