#include "steinercut/cycles/cycle_point.hpp"

#include "steinercut/separators/combs.hpp"
#include "steinercut/separators/connectivity.hpp"
#include "steinercut/tolerances.hpp"

#include <algorithm>

namespace steinercut {

using tolerances::fine_violation;
using tolerances::lp_noise;

CyclePoint::CyclePoint(const Graph &graph, Values values, bool is_directed, int depots)
    : directed(is_directed), depot_count(depots), visit(graph.node_count(), 1),
      chain_of(graph.node_count(), -1), is_end(graph.node_count(), 0) {
    std::vector<Edge> used;
    for (int arc = 0; arc < graph.edge_count(); ++arc)
        if (values[arc] > tolerances::lp_zero && graph.edge(arc).tail != graph.edge(arc).head) {
            used.push_back(graph.edge(arc));
            value.push_back(values[arc]);
            column.push_back(arc);
        }
    support = Graph(graph.node_count(), std::move(used));

    const auto starts_chain = [&](int node) {
        int whole = 0, entering = 0;
        for (auto [next, arc] : support.arcs(node)) {
            whole += is_whole(arc);
            entering += is_whole(arc) && support.edge(arc).head == node;
        }
        return directed ? entering == 0 : whole < 2;
    };
    const auto onward = [&](int node) {
        for (auto [next, arc] : support.arcs(node))
            if (is_whole(arc) && chain_of[next] < 0)
                return next;
        return -1;
    };
    for (int start = 0; start < graph.node_count(); ++start) {
        if (chain_of[start] >= 0 || support.degree(start) == 0 || !starts_chain(start))
            continue;
        Nodes &chain = chains.emplace_back();
        for (int node = start; node >= 0; node = onward(node)) {
            chain.push_back(node);
            chain_of[node] = static_cast<int>(chains.size()) - 1;
        }
        is_end[chain.front()] = is_end[chain.back()] = 1;
    }
    ends = members_of(is_end);
}

bool CyclePoint::is_whole(int arc) const {
    const auto [tail, head] = support.edge(arc);
    return value[arc] > 1 - lp_noise / 2 && std::min(tail, head) >= depot_count;
}

bool CyclePoint::is_sure(int node) const {
    return visit[node] > 1 - lp_noise / 2 && is_visited_once(node);
}

int CyclePoint::far_end(int end) const {
    const Nodes &chain = chains[chain_of[end]];
    return end == chain.front() ? chain.back() : chain.front();
}

std::vector<Nodes> CyclePoint::violated_sets(std::mt19937 &random) const {
    // Each set is sought from a root on its far side, so another root finds other ones.
    return sets_cut_off(flags_of(node_count(), std::array{int(random() % node_count())}));
}

// As much enters a set as leaves it, so directions do not matter to the search.
std::vector<Nodes> CyclePoint::sets_cut_off(Flags roots) const {
    Demands demands{visit, std::move(roots)};
    for (double &demand : demands.demand)
        demand *= 2;
    std::vector<Nodes> sets;
    for (Cut &cut : component_cuts(support, value, demands, 0, 2 * fine_violation))
        sets.push_back(std::move(cut.nodes));
    for (Cut &cut : connectivity_cuts(support, value, demands, 4 * fine_violation))
        sets.push_back(std::move(cut.nodes));
    return sets;
}

std::optional<ClassCut> CyclePoint::subtour_row(Nodes set) const {
    return subtour_cut(std::move(set), node_count());
}

// With degrees of 2, x(delta(S)) is 2 |S| - 2 x(S), whichever way the arcs point.
std::vector<ClassCut> CyclePoint::combs(int shrinkings, unsigned seed,
                                        const Deadline &deadline) const {
    const Flags everyone(node_count(), 1);
    CutSum sum(node_count(), directed);
    std::vector<ClassCut> cuts;
    for (const SetCut &comb : comb_cuts(support, value, everyone, shrinkings, seed, deadline)) {
        sum.clear();
        for (const Nodes &set : comb.sets)
            sum.add_subtour(subtour_cut(set, node_count()).nodes);
        sum.add_to_rhs(static_cast<int>(comb.sets.size()) - comb.rhs / 2);
        if (auto cut = sum.divided(1))
            cuts.push_back(std::move(*cut));
    }
    return cuts;
}

void CyclePoint::add_degree(CutSum &sum, int node, bool leaving) const {
    sum.add_to_rhs(sum.add_arcs_at(node, leaving));
}

void CyclePoint::add_stretch(CutSum &sum, const Nodes &stretch) const { sum.add_subtour(stretch); }

} // namespace steinercut
