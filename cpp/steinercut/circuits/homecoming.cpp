#include "steinercut/circuits/homecoming.hpp"

#include "steinercut/flow/max_flow.hpp"

#include <algorithm>

namespace steinercut {

namespace {

/// By the degree equations of S, the row is 2 x(S) + 2 x(D : j) + x(other depots : S) <= 2 y(S).
ClassCut row_of(const VisitPoint &point, const Flags &is_home, int first, const Nodes &customers) {
    enum Role : ClassCut::Class { none, home, foreign, entry, inner, role_count };
    ClassCut cut;
    cut.class_count = role_count;
    cut.table.assign(role_count * role_count, 0);
    const auto count = [&](Role one, Role other, std::int16_t coefficient) {
        cut.table[one * role_count + other] = cut.table[other * role_count + one] = coefficient;
    };
    count(home, entry, 2);
    for (Role customer : {entry, inner}) {
        count(customer, inner, 2);
        count(customer, foreign, 1);
    }
    for (int depot = 0; depot < point.depot_count; ++depot) {
        cut.nodes.push_back(depot);
        cut.classes.push_back(is_home[depot] ? home : foreign);
    }
    for (int node : customers) {
        cut.nodes.push_back(node);
        cut.classes.push_back(node == first ? entry : inner);
        cut.visits.push_back({node, -2});
    }
    cut.out_shift = cut.in_shift = std::vector<double>(role_count, 0);
    return cut;
}

void try_homes(const VisitPoint &point, int first, const Nodes &homes,
               std::vector<ClassCut> &cuts) {
    const Flags is_home = flags_of(point.depot_count, homes);
    std::vector<double> capacity = point.value;
    double enough = -tolerances::clear_violation;
    for (int depot = 0; depot < point.depot_count; ++depot)
        for (auto [customer, edge] : point.support.arcs(depot)) {
            if (is_home[depot] && customer == first)
                enough += point.value[edge];
            if (!is_home[depot] || customer == first)
                capacity[edge] = 0;
        }
    MaxFlow flow(point.support, capacity);
    for (int depot : homes)
        flow.set_role(depot, MaxFlow::Role::sink);
    if (enough <= 0 || flow.solve(first, enough) >= enough)
        return;
    const Nodes smallest = point.widened(flow.source_side());
    cuts.push_back(row_of(point, is_home, first, smallest));
    const Flags near_home = flags_of(point.node_count(), flow.sink_side());
    Nodes largest;
    for (int node = point.depot_count; node < point.node_count(); ++node)
        if (!near_home[node])
            largest.push_back(node);
    if (largest != smallest)
        cuts.push_back(row_of(point, is_home, first, largest));
}

} // namespace

std::vector<ClassCut> ring_homecoming_cuts(const VisitPoint &point) {
    std::vector<ClassCut> cuts;
    for (int first = point.depot_count; first < point.node_count(); ++first) {
        Nodes homes;
        for (Arc arc : point.support.arcs(first))
            if (arc.node < point.depot_count)
                homes.push_back(arc.node);
        for (int home : homes)
            try_homes(point, first, {home}, cuts);
        if (homes.size() > 1)
            try_homes(point, first, homes, cuts);
    }
    return cuts;
}

} // namespace steinercut
