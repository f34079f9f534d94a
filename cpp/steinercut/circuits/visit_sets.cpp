#include "steinercut/circuits/visit_sets.hpp"

#include "steinercut/heuristics/quick_routes.hpp"
#include "steinercut/separators/connectivity.hpp"

#include <algorithm>
#include <utility>

namespace steinercut {

namespace {

using tolerances::fine_violation;

Nodes complement(const Nodes &set, int node_count) {
    Flags outside(node_count, 1);
    for (int node : set)
        outside[node] = 0;
    return members_of(outside);
}

std::vector<Nodes> distinct(std::vector<Nodes> sets) {
    for (Nodes &set : sets)
        std::ranges::sort(set);
    std::ranges::sort(sets);
    sets.erase(std::ranges::unique(sets).begin(), sets.end());
    std::erase(sets, Nodes{});
    return sets;
}

} // namespace

VisitSets::VisitSets(const VisitPoint &point, const Prizes &prizes, const Graph &graph,
                     Values length)
    : point_(point), prizes_(prizes), followers_(point.node_count()) {
    Nodes visited = visited_outside({});
    visited.push_back(0);
    const std::vector<int> nearest =
        nearest_source(graph, length, DistinctNodes(point.node_count(), visited));
    for (int node = 0; node < point.node_count(); ++node)
        if (nearest[node] >= 0 && visited[nearest[node]] != node)
            followers_[visited[nearest[node]]].push_back(node);
}

Nodes VisitSets::visited_outside(const Nodes &set) const {
    Nodes outside = complement(set, point_.node_count());
    std::erase_if(outside, [&](int node) { return node == 0 || point_.visit[node] == 0; });
    return outside;
}

// As much enters a set as leaves it, so directions do not matter to the search.
std::vector<Nodes> VisitSets::violated() const {
    const Graph &support = point_.support;
    const Values value = point_.value;
    Demands demands{point_.visit, Flags(point_.node_count(), 0)};
    for (double &demand : demands.demand)
        demand *= 2;
    demands.root[0] = 1;
    std::vector<Nodes> sets;
    for (Cut &cut : component_cuts(support, value, demands, 0, 2 * fine_violation))
        sets.push_back(std::move(cut.nodes));
    for (Cut &cut : connectivity_cuts(support, value, demands, 4 * fine_violation))
        sets.push_back(std::move(cut.nodes));
    return distinct(std::move(sets));
}

std::vector<Nodes> VisitSets::near_tight(double most_slack, int most_nodes) const {
    std::vector<Nodes> sets;
    for (int start = 0; start < point_.node_count(); ++start)
        if (point_.visit[start] > 0)
            grow(start, most_slack, most_nodes, sets);
    for (auto [tail, head] : point_.support.edges())
        sets.push_back(tail && head ? Nodes{tail, head} : visited_outside({tail, head}));
    return distinct(std::move(sets));
}

// The node that adds least slack comes next, and a stage is kept only if it cannot grow for free.
void VisitSets::grow(int start, double most_slack, int most_nodes, std::vector<Nodes> &sets) const {
    const std::vector<double> &visit = point_.visit;
    // The value of the arcs between each node and the set.
    std::vector<double> tie(point_.node_count(), 0);
    Nodes members, frontier;
    Flags seen = flags_of(point_.node_count(), std::array{0, start});
    double slack = 0;
    double likeliest = visit[start];
    const auto loss = [&](int node) { return std::min(visit[node], likeliest) - tie[node]; };
    for (int node = start; std::ssize(members) < most_nodes;) {
        members.push_back(node);
        for (auto [next, arc] : point_.support.arcs(node)) {
            tie[next] += point_.value[arc];
            if (!std::exchange(seen[next], 1))
                frontier.push_back(next);
        }
        const auto best = std::ranges::min_element(frontier, {}, loss);
        const bool is_last = best == frontier.end();
        if (members.size() > 1 && slack <= most_slack && (is_last || loss(*best) > fine_violation))
            sets.push_back(start == 0 ? visited_outside(members) : members);
        if (is_last)
            return;
        node = *best;
        frontier.erase(best);
        slack += loss(node);
        likeliest = std::max(likeliest, visit[node]);
    }
}

Nodes VisitSets::widened(Nodes set) const {
    for (int node : Nodes(set))
        set.insert(set.end(), followers_[node].begin(), followers_[node].end());
    std::ranges::sort(set);
    set.erase(std::ranges::unique(set).begin(), set.end());
    return set;
}

VisitCut VisitSets::row(const Nodes &set) const {
    const Nodes outside = complement(set, point_.node_count());
    double within_reach = 0;
    for (int node : outside)
        within_reach += prizes_.prize[node];
    const int witness = within_reach < prizes_.needed ? 0 : point_.likeliest(set);
    return subtour_with_witness(set.size() <= outside.size() ? set : outside, witness);
}

} // namespace steinercut
