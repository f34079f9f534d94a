#include "steinercut/circuits/homecoming.hpp"

#include "steinercut/separators/homecoming.hpp"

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

} // namespace

std::vector<ClassCut> ring_homecoming_cuts(const VisitPoint &point) {
    std::vector<ClassCut> cuts;
    Flags is_depot(point.node_count(), false);
    std::fill_n(is_depot.begin(), point.depot_count, true);
    const double tolerance = tolerances::clear_violation;
    for (const auto &found :
         violated_homecomings(point.support, point.value, is_depot, tolerance)) {
        const Nodes smallest = point.widened(found.smallest);
        cuts.push_back(row_of(point, found.is_home, found.first, smallest));
        if (found.largest != smallest)
            cuts.push_back(row_of(point, found.is_home, found.first, found.largest));
    }
    return cuts;
}

} // namespace steinercut
