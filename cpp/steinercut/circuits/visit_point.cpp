#include "steinercut/circuits/visit_point.hpp"

#include "steinercut/heuristics/quick_routes.hpp"
#include "steinercut/separators/combs.hpp"

#include <algorithm>
#include <numeric>

namespace steinercut {

namespace {

/// A comb's classes form around nodes that are nearly sure to be visited, since what they lack
/// comes off its right side.
constexpr double nearly_sure = 0.9;

/// x(S) + visits <= rhs, for a set in increasing order.
ClassCut row_on_set(Nodes set, std::vector<Term> visits, int rhs) {
    Cut sorted{std::move(visits), 0, 0, {}};
    sorted.normalise();
    const std::vector<ClassCut::Class> classes(set.size(), 1);
    return {std::move(set), classes, 2, {0, 0, 0, 1}, rhs, {0, 0}, {0, 0}, std::move(sorted.terms)};
}

} // namespace

VisitPoint::VisitPoint(const VisitRules &rules, const Columns &columns, Values values,
                       Values length)
    : CyclePoint(columns.graph(), values, rules.directed, rules.depot_count), rules_(rules),
      followers_(node_count()) {
    Nodes leaders;
    for (int node = 0; node < node_count(); ++node) {
        const int column = columns.find(node);
        visit[node] = column >= 0 && support.degree(node) > 0 ? values[column] : 0;
        if (visit[node] > 0 || node < depot_count)
            leaders.push_back(node);
    }
    const std::vector<int> nearest =
        nearest_source(columns.graph(), length, DistinctNodes(node_count(), leaders));
    for (int node = 0; node < node_count(); ++node)
        if (nearest[node] >= 0 && leaders[nearest[node]] != node)
            followers_[leaders[nearest[node]]].push_back(node);
}

Nodes VisitPoint::widened(const Nodes &set) const {
    Nodes wider;
    for (int node : set)
        if (visit[node] > 0) {
            wider.push_back(node);
            wider.insert(wider.end(), followers_[node].begin(), followers_[node].end());
        }
    std::ranges::sort(wider);
    return wider;
}

Nodes VisitPoint::smaller_side(Nodes set) const {
    return 2 * std::ssize(set) <= node_count() ? std::move(set) : outside(set);
}

std::vector<Nodes> VisitPoint::violated_sets(std::mt19937 &) const {
    Flags depots(node_count(), 0);
    std::fill_n(depots.begin(), depot_count, 1);
    std::vector<Nodes> sets = sets_cut_off(std::move(depots));
    for (int arc = 0; arc < support.edge_count(); ++arc) {
        const auto [tail, head] = support.edge(arc);
        const bool exceeds = value[arc] > std::min(visit[tail], visit[head]) + tolerances::lp_noise;
        if (exceeds && std::min(tail, head) >= depot_count)
            sets.push_back({tail, head});
    }
    return sets;
}

std::optional<ClassCut> VisitPoint::subtour_row(Nodes set) const {
    const bool has_depot = std::ranges::count(set, 0) > 0;
    set = widened(has_depot ? outside(set) : set);
    if (set.empty())
        return std::nullopt;
    double elsewhere = 0;
    if (rules_.needed > 0)
        for (int node : outside(set))
            elsewhere += rules_.prize[node];
    const bool is_entered = elsewhere < rules_.needed;
    std::vector<Term> visits;
    if (!is_entered)
        visits.push_back({std::ranges::max(set, {}, [&](int node) { return visit[node]; }), 1});
    set = smaller_side(std::move(set));
    for (int node : set)
        visits.push_back({node, -1});
    return row_on_set(std::move(set), std::move(visits), is_entered ? -1 : 0);
}

// An undirected ring has a third node, so it takes at most one edge between a depot and a node v,
// and only if it visits v.
std::vector<ClassCut> VisitPoint::further_rows() const {
    std::vector<ClassCut> rows;
    for (int depot = 0; depot < depot_count && !directed; ++depot)
        for (Arc arc : support.arcs(depot))
            rows.push_back(row_on_set({depot, arc.node}, {{arc.node, -1}}, 0));
    return rows;
}

void VisitPoint::add_boundary(CutSum &sum, const Nodes &set) {
    sum.add_arcs_within(set);
    for (int node : set)
        sum.add_visit(node, -1);
}

std::vector<ClassCut> VisitPoint::combs(int shrinkings, unsigned seed,
                                        const Deadline &deadline) const {
    constexpr int root = 0;
    std::vector<Edge> edges = support.edges();
    for (Edge &edge : edges)
        for (int *end : {&edge.tail, &edge.head})
            *end = *end < depot_count ? root : *end;
    const Graph merged(node_count(), std::move(edges));
    Flags terminal = flags_of(node_count(), std::array{root});
    std::vector<double> customer_visit(node_count(), 0);
    for (int node = depot_count; node < node_count(); ++node) {
        customer_visit[node] = visit[node];
        terminal[node] = visit[node] > nearly_sure;
    }
    CutSum sum(node_count(), directed);
    std::vector<ClassCut> cuts;
    for (const SetCut &comb : comb_cuts(merged, value, terminal, shrinkings, seed, deadline)) {
        sum.clear();
        sum.add_to_rhs(-comb.rhs / 2);
        for (int witness : comb_witnesses(comb, customer_visit, root)) {
            sum.add_visit(witness, 1);
            sum.add_to_rhs(1);
        }
        for (const Nodes &set : comb.sets) {
            Nodes far_side = std::ranges::count(set, root) ? outside(set) : set;
            std::erase_if(far_side, [&](int node) { return node < depot_count; });
            add_boundary(sum, smaller_side(widened(far_side)));
        }
        if (auto cut = sum.divided(1))
            cuts.push_back(std::move(*cut));
    }
    return cuts;
}

void VisitPoint::add_degree(CutSum &sum, int node, bool leaving) const {
    sum.add_visit(node, -sum.add_arcs_at(node, leaving));
    for (int follower : followers_[node])
        sum.add_visit(follower, -sum.add_arcs_at(follower, leaving));
}

void VisitPoint::add_stretch(CutSum &sum, const Nodes &stretch) const {
    add_boundary(sum, widened(stretch));
    sum.add_visit(stretch.front(), 1);
}

} // namespace steinercut
