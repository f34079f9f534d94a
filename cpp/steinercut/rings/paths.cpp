#include "steinercut/rings/paths.hpp"

#include "steinercut/rings/subtours.hpp"
#include "steinercut/separators/homecoming.hpp"

#include <algorithm>
#include <array>

namespace steinercut {

namespace {

/// -x(D' : j) - x(k : D''), with the D' that makes it least.
Cut depot_edges(const RingPoint &point, int j, int k) {
    const RingModel &model = point.model;
    // By how much j uses each depot more than k does. D' holds those where it does no less.
    std::vector<double> lead(model.node_count(), 0);
    for (int end : {j, k})
        for (auto [next, edge] : point.support.arcs(end))
            lead[next] += (end == j ? 1 : -1) * point.support_value[edge];
    Cut cut;
    for (int end : {j, k})
        for (auto [next, edge] : model.graph().arcs(end)) {
            const int counted_end = lead[next] >= 0 ? j : k;
            if (model.depot()[next] && end == counted_end)
                cut.terms.push_back({edge, -1});
        }
    return cut;
}

/// (5). `cut` holds the depot edges.
void offer_short_path(const RingPoint &point, Cut cut, int j, int k, Cuts &cuts) {
    for (auto [next, edge] : point.model.graph().arcs(j))
        if (next == k)
            cut.terms.push_back({edge, -3});
    cut.add(std::array{point.model.on_ring(j), point.model.on_ring(k)}, 2);
    cut.nodes = {j, k};
    point.offer(std::move(cut), cuts);
}

/// (6), with the customer a that violates it most. `cut` holds the depot edges.
void offer_long_path(const RingPoint &point, MaxFlow &flow, Cut cut, int j, int k, Cuts &cuts) {
    const RingModel &model = point.model;
    const double counted = -cut.slack(point.values);
    if (flow.solve(std::array{j, k}, counted + 1) >= counted + 1 - point.tolerance)
        return;
    double worst = point.tolerance;
    int witness = -1;
    for (int a : model.customers()) {
        if (a == j || a == k)
            continue;
        double needed = counted;
        for (auto [host, column] : model.hosts(a))
            if (!model.depot()[host] && host != j && host != k)
                needed += point.values[column];
        const double sent = flow.solve(std::array{j, k, a, model.node_count() + a}, needed - worst);
        if (sent < needed - worst) {
            worst = needed - sent;
            witness = a;
            cut.nodes = customers_reached(flow);
        }
    }
    if (witness < 0)
        return;
    point.add_boundary(cut, cut.nodes);
    Nodes inner = cut.nodes;
    std::erase_if(inner, [&](int node) { return node == j || node == k; });
    point.add_hosts(cut, witness, inner, -1);
    point.offer(std::move(cut), cuts);
}

Cut row_of(const RingHomecoming &found, const RingPoint &point, const Flags &return_trips) {
    const RingModel &model = point.model;
    Cut cut{{}, 0, 0, found.smallest};
    point.add_boundary(cut, cut.nodes);
    for (int node : cut.nodes)
        for (auto [next, edge] : model.graph().arcs(node)) {
            if (!model.depot()[next])
                continue;
            // The boundary has counted each edge to a depot once already.
            if (return_trips[edge] || !found.is_home[next])
                cut.terms.push_back({edge, -1});
            else if (node == found.first)
                cut.terms.push_back({edge, -2});
        }
    return cut;
}

} // namespace

Cuts path_elimination_cuts(const RingPoint &point) {
    Nodes ends;
    for (int node : point.model.customers())
        if (std::ranges::any_of(point.support.arcs(node),
                                [&](Arc arc) { return point.model.depot()[arc.node]; }))
            ends.push_back(node);
    MaxFlow flow = flow_to_depots(point, 1);
    Cuts cuts;
    for (std::size_t first = 0; first < ends.size(); ++first)
        for (int k : std::span(ends).subspan(first + 1)) {
            const Cut counted = depot_edges(point, ends[first], k);
            offer_short_path(point, counted, ends[first], k, cuts);
            offer_long_path(point, flow, counted, ends[first], k, cuts);
        }
    return cuts;
}

Cuts homecoming_cuts(const RingPoint &point, const Flags &return_trips) {
    std::vector<double> value = point.support_value;
    for (int edge = 0; edge < point.support.edge_count(); ++edge)
        if (return_trips[point.support_column[edge]])
            value[edge] = 0;
    Cuts cuts;
    const Flags &is_depot = point.model.depot();
    for (const auto &found : violated_homecomings(point.support, value, is_depot, point.tolerance))
        point.offer(row_of(found, point, return_trips), cuts);
    return cuts;
}

} // namespace steinercut
