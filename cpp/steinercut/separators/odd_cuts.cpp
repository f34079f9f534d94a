#include "steinercut/separators/odd_cuts.hpp"

#include "steinercut/flow/gomory_hu.hpp"
#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/partition.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace steinercut {

namespace {
/// Lighter edges are left out of the cut tree. They are rounding, and would only join components
/// that are quicker to search apart.
constexpr double least_weight = 1e-11;
} // namespace

WeightedSet minimum_odd_cut(const Graph &graph, Values capacity, const Flags &odd) {
    require_per_edge(graph, capacity);
    require_per_node(graph, odd);
    const auto total = members_of(odd).size();
    if (total == 0 || total % 2)
        throw std::invalid_argument("the number of odd nodes must be even and positive");
    const CutForest forest = gomory_hu(graph, capacity);
    // From the leaves up, this becomes the parity of each node's subtree.
    Flags parity = odd;
    int best = -1;
    for (int index = graph.node_count() - 1; index >= 0; --index) {
        const int node = forest.preorder[index];
        if (!parity[node])
            continue;
        if (best < 0 || forest.weight[node] < forest.weight[best])
            best = node;
        if (forest.parent[node] >= 0)
            parity[forest.parent[node]] ^= 1;
    }
    const auto side = forest.subtree(best);
    return {Nodes(side.begin(), side.end()), forest.weight[best]};
}

ToothedCutFinder::ToothedCutFinder(const Graph &graph, std::vector<double> as_tooth,
                                   std::vector<double> as_other, double tolerance)
    : graph_(graph), as_tooth_(std::move(as_tooth)), as_other_(std::move(as_other)),
      limit_(1 - tolerance) {
    require_per_edge(graph, as_tooth_, as_other_);
    for (int edge = 0; edge < graph.edge_count(); ++edge) {
        const double lighter = std::min(as_tooth_[edge], as_other_[edge]);
        lighter_.push_back(lighter > least_weight ? lighter : 0);
    }
}

// Each edge takes its lighter role; if the teeth come out even, the cheapest edge switches.
void ToothedCutFinder::try_handle(Nodes handle, const std::vector<int> &crossing,
                                  std::vector<ToothedCut> &found) const {
    const auto prefers_tooth = [&](int edge) { return as_tooth_[edge] < as_other_[edge]; };
    double weight = 0;
    double cheapest_switch = infinity;
    int switched = -1;
    bool odd = false;
    for (int edge : crossing) {
        weight += std::min(as_tooth_[edge], as_other_[edge]);
        if (prefers_tooth(edge))
            odd = !odd;
        if (const double extra = std::abs(as_tooth_[edge] - as_other_[edge]);
            extra < cheapest_switch) {
            cheapest_switch = extra;
            switched = edge;
        }
    }
    if (odd)
        switched = -1;
    else
        weight += cheapest_switch;
    if (weight >= limit_)
        return;
    ToothedCut cut{std::move(handle), {}, {}, weight};
    for (int edge : crossing) {
        const bool tooth = edge == switched ? !prefers_tooth(edge) : prefers_tooth(edge);
        if (tooth)
            cut.teeth.push_back(edge);
        else
            cut.others.push_back(edge);
    }
    found.push_back(std::move(cut));
}

std::vector<ToothedCut> ToothedCutFinder::at_nodes() const {
    std::vector<ToothedCut> found;
    std::vector<int> crossing;
    for (int node = 0; node < graph_.node_count(); ++node) {
        crossing.clear();
        for (Arc arc : graph_.arcs(node))
            crossing.push_back(arc.edge);
        try_handle({node}, crossing, found);
    }
    return found;
}

std::vector<ToothedCut> ToothedCutFinder::at_components(double threshold) const {
    std::vector<ToothedCut> found;
    Boundary boundary(graph_);
    for (const Nodes &component : components_above(graph_, lighter_, threshold).classes())
        try_handle(component, boundary.crossing(component), found);
    return found;
}

// An edge between components weighs 1 once switched, so a best handle lies within a component.
std::vector<ToothedCut> ToothedCutFinder::exactly() const {
    std::vector<ToothedCut> found;
    Boundary boundary(graph_);
    const CutForest forest = gomory_hu(graph_, lighter_, limit_);
    for (int node = 0; node < graph_.node_count(); ++node) {
        if (forest.weight[node] >= limit_)
            continue;
        const auto side = forest.subtree(node);
        try_handle(Nodes(side.begin(), side.end()), boundary.crossing(side), found);
    }
    return found;
}

ToothedCutFinder cocircuit_finder(const Graph &graph, Values value, double tolerance) {
    std::vector<double> as_tooth;
    std::vector<double> as_other;
    for (double used : value) {
        as_other.push_back(std::clamp(used, 0.0, 1.0));
        as_tooth.push_back(1 - as_other.back());
    }
    return {graph, std::move(as_tooth), std::move(as_other), tolerance};
}

Cuts cocircuit_rows(std::vector<ToothedCut> found) {
    Cuts cuts;
    for (ToothedCut &toothed : found) {
        Cut &cut = cuts.emplace_back();
        cut.add(toothed.others, 1);
        cut.add(toothed.teeth, -1);
        cut.rhs = 1 - static_cast<double>(toothed.teeth.size());
        cut.violation = 1 - toothed.weight;
        cut.nodes = std::move(toothed.handle);
    }
    return cuts;
}

} // namespace steinercut
