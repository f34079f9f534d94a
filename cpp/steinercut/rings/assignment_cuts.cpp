#include "steinercut/rings/assignment_cuts.hpp"

#include "steinercut/rings/customer_flows.hpp"
#include "steinercut/tolerances.hpp"

namespace steinercut {

namespace {

/// A set with this much flow to the depots is reached for sure.
constexpr double full_flow = 2 - tolerances::lp_zero;

/// Grows the sets host by host until they are reached for sure, and returns the cost at that point.
/// `entry` gets the cost at which each node of `set` came in.
double grow_sets(const RingPoint &point, MaxFlow &flow, const std::vector<Distances::Near> &hosts,
                 Nodes &set, std::vector<double> &entry) {
    double sent = flow.solve(set);
    for (auto [host, cost] : hosts) {
        if (point.model.depot()[host])
            return cost;
        if (entry[host] < infinity)
            continue;
        // No more flow can leave the set so far, so only the new host needs searching from.
        sent += flow.resume({&host, 1}, full_flow - sent);
        if (sent >= full_flow)
            return cost;
        for (int node : flow.source_side())
            if (entry[node] == infinity) {
                entry[node] = cost;
                set.push_back(node);
            }
    }
    return 0;
}

} // namespace

Cuts assignment_cuts(const RingPoint &point, const Distances &assignment) {
    const RingModel &model = point.model;
    MaxFlow flow(point.support, point.support_value);
    for (int depot : members_of(model.depot()))
        flow.set_role(depot, MaxFlow::Role::sink);
    Cuts cuts(model.customers().size());
    search_from_each_customer(point, flow, [&](int index, MaxFlow &own_flow) {
        const int customer = model.customers()[index];
        const int payment = model.column_count() + index;
        auto hosts = assignment.nearest(customer);
        hosts.insert(hosts.begin(), {customer, 0});
        std::vector<double> entry(model.node_count(), infinity);
        Nodes set;
        const double sure = grow_sets(point, own_flow, hosts, set, entry);
        // Through the degree equations, x(delta(S)) / 2 is y(S) - x(gamma(S)).
        Cut cut{{{payment, 1}}, sure, 0, {}};
        for (int node : set)
            cut.terms.push_back({model.on_ring(node), sure - entry[node]});
        cut.violation = -cut.slack(point.values);
        for (int edge = 0; edge < point.support.edge_count(); ++edge) {
            const auto [u, v] = point.support.edge(edge);
            cut.violation +=
                point.support_value[edge] * std::max(sure - std::max(entry[u], entry[v]), 0.0);
        }
        cuts[index] = std::move(cut);
    });
    std::erase_if(cuts, [&](const Cut &cut) { return cut.violation <= point.tolerance; });
    return cuts;
}

} // namespace steinercut
