#include "steinercut/rings/ring_point.hpp"

#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <stdexcept>

namespace steinercut {

RingModel::RingModel(Graph graph, Flags depot, std::vector<Edge> arcs)
    : graph_(std::move(graph)), depot_(std::move(depot)), column_count_(graph_.edge_count()),
      on_ring_(graph_.node_count(), -1), hosts_(graph_.node_count()) {
    for (auto [customer, host] : arcs)
        hosts_[customer].push_back({host, column_count_++});
    for (int node = 0; node < node_count(); ++node) {
        std::ranges::sort(hosts_[node], {}, &Arc::node);
        if (std::ranges::adjacent_find(hosts_[node], {}, &Arc::node) != hosts_[node].end())
            throw std::invalid_argument("an assignment arc is listed twice");
        if (depot_[node])
            continue;
        customers_.push_back(node);
        on_ring_[node] = assignment(node, node);
        if (on_ring_[node] < 0)
            throw std::invalid_argument("each customer needs an assignment arc to itself");
    }
}

int RingModel::assignment(int customer, int host) const {
    const auto found = std::ranges::lower_bound(hosts_[customer], host, {}, &Arc::node);
    return found != hosts_[customer].end() && found->node == host ? found->edge : -1;
}

RingPoint::RingPoint(const RingModel &of, Values point, double least_violation, bool shortest_rows)
    : model(of), values(point), tolerance(least_violation), shortest_rows_(shortest_rows),
      boundary_(of.graph()) {
    std::vector<Edge> used;
    for (int edge = 0; edge < model.graph().edge_count(); ++edge)
        if (values[edge] > tolerances::lp_zero) {
            used.push_back(model.graph().edge(edge));
            support_value.push_back(values[edge]);
            support_column.push_back(edge);
        }
    support = Graph(model.node_count(), std::move(used));
}

void RingPoint::add_boundary(Cut &cut, const Nodes &set) const {
    const auto crossing = boundary_.crossing(set);
    std::size_t ends = 0;
    bool has_depot = false;
    for (int node : set) {
        ends += model.graph().degree(node);
        has_depot |= model.depot()[node] != 0;
    }
    // By the degree equations, which depots lack, x(delta(S)) = 2 y(S) - 2 x(gamma(S)).
    const std::size_t edges_within = (ends - crossing.size()) / 2;
    if (!shortest_rows_ || has_depot || crossing.size() <= edges_within + set.size()) {
        cut.add(crossing, 1);
        return;
    }
    cut.add(boundary_.within(set), -2);
    for (int node : set)
        cut.terms.push_back({model.on_ring(node), 2});
}

void RingPoint::add_hosts(Cut &cut, int customer, const Nodes &set, double coefficient) const {
    for (int host : set)
        if (const int column = model.assignment(customer, host); column >= 0)
            cut.terms.push_back({column, coefficient});
}

void RingPoint::offer(Cut cut, Cuts &cuts) const {
    cut.violation = -cut.slack(values);
    if (cut.violation > tolerance)
        cuts.push_back(std::move(cut));
}

} // namespace steinercut
