#include "steinercut/rings/subtours.hpp"

#include "steinercut/rings/customer_flows.hpp"
#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace steinercut {

MaxFlow flow_to_depots(const RingPoint &point, double factor) {
    const RingModel &model = point.model;
    std::vector<Edge> arcs;
    std::vector<double> capacity;
    for (int node = 0; node < model.node_count(); ++node)
        for (auto [next, edge] : point.support.arcs(node)) {
            arcs.push_back({node, next});
            capacity.push_back(point.support_value[edge]);
        }
    for (int customer : model.customers())
        for (auto [host, column] : model.hosts(customer))
            if (point.values[column] > tolerances::lp_zero && !model.depot()[host]) {
                arcs.push_back({model.node_count() + customer, host});
                capacity.push_back(factor * point.values[column]);
            }
    MaxFlow flow(Graph(2 * model.node_count(), std::move(arcs)), capacity, true);
    for (int depot : members_of(model.depot()))
        flow.set_role(depot, MaxFlow::Role::sink);
    return flow;
}

Nodes customers_reached(const MaxFlow &flow) {
    Nodes set = flow.source_side();
    const int first_added = flow.node_count() / 2;
    std::erase_if(set, [&](int node) { return node >= first_added; });
    std::ranges::sort(set);
    return set;
}

Cuts pair_cuts(const RingPoint &point) {
    const RingModel &model = point.model;
    Cuts cuts;
    for (int j : model.customers())
        for (auto [i, edge] : model.graph().arcs(j)) {
            const double share = model.depot()[i] ? 2 : 1;
            const int assigned = model.depot()[i] ? -1 : model.assignment(i, j);
            if (point.values[edge] + point.value_of(assigned) <= share * point.on_ring(j))
                continue;
            Cut cut{{{edge, -1}, {model.on_ring(j), share}}, 0, 0, {i, j}};
            if (assigned >= 0)
                cut.terms.push_back({assigned, -1});
            point.offer(std::move(cut), cuts);
        }
    return cuts;
}

Cuts subtour_cuts(const RingPoint &point, int per_set) {
    const RingModel &model = point.model;
    const Nodes &customers = model.customers();
    // For each customer, what it can send less what it must, and the set that it reaches.
    std::vector<double> shortfalls(customers.size(), 0);
    std::vector<Nodes> reached(customers.size());
    search_from_each_customer(point, flow_to_depots(point, 2), [&](int index, MaxFlow &flow) {
        const int customer = customers[index];
        double enough = -point.tolerance;
        for (auto [host, column] : model.hosts(customer))
            enough += model.depot()[host] ? 0 : 2 * point.values[column];
        shortfalls[index] = flow.solve(model.node_count() + customer, enough) - enough;
        if (shortfalls[index] < 0)
            reached[index] = customers_reached(flow);
    });
    std::map<Nodes, std::vector<std::pair<double, int>>> violated;
    for (std::size_t index = 0; index < customers.size(); ++index)
        if (shortfalls[index] < 0)
            violated[std::move(reached[index])].push_back({shortfalls[index], customers[index]});
    Cuts cuts;
    for (auto &[set, witnesses] : violated) {
        Cut boundary;
        boundary.nodes = set;
        point.add_boundary(boundary, set);
        std::ranges::sort(witnesses);
        witnesses.resize(std::min<std::size_t>(witnesses.size(), per_set));
        for (auto [shortfall, customer] : witnesses) {
            Cut cut = boundary;
            point.add_hosts(cut, customer, set, -2);
            point.offer(std::move(cut), cuts);
        }
    }
    return cuts;
}

Cuts odd_hole_cuts(const RingPoint &point) {
    const RingModel &model = point.model;
    std::vector<std::vector<Arc>> used(model.node_count());
    for (int customer : model.customers())
        for (Arc arc : model.hosts(customer))
            if (arc.node != customer && !model.depot()[arc.node] &&
                point.values[arc.edge] > tolerances::lp_zero)
                used[customer].push_back(arc);
    MaxFlow flow = flow_to_depots(point, 0);
    Cuts cuts;
    for (int i : model.customers())
        for (auto [j, first] : used[i])
            for (auto [k, second] : used[j]) {
                const int third = model.assignment(k, i);
                if (k == i || third < 0)
                    continue;
                Cut hole{{}, -1, 0, {i, j, k}};
                hole.add(std::array{first, second, third}, -1);
                const double enough = 2 * (1 - hole.slack(point.values)) - point.tolerance;
                if (flow.solve(hole.nodes, enough) < enough) {
                    Cut reached{{}, 0, 0, customers_reached(flow)};
                    reached.add(std::array{first, second, third}, -2);
                    point.add_boundary(reached, reached.nodes);
                    point.offer(std::move(reached), cuts);
                }
                point.offer(std::move(hole), cuts);
            }
    return cuts;
}

} // namespace steinercut
