#include "steinercut/separators/combs.hpp"

#include "steinercut/graph/partition.hpp"
#include "steinercut/separators/odd_cuts.hpp"
#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <array>
#include <random>

namespace steinercut {

namespace {

/// Three teeth have six classes, so a smaller graph is not worth shrinking to.
constexpr int fewest_classes = 6;
/// The share of tight pairs merged in one step: small, so that many sizes of tooth get a turn.
constexpr double merged_share = 0.3;

/// The nodes in classes, and the graph on those classes that the point's values make.
struct Classes {
    WeightedGraph support;
    std::vector<Nodes> members;

    Classes merged(const Partition &partition) const {
        Classes coarser{contract(support.graph, support.weight, partition.label, partition.count),
                        {}};
        for (const Nodes &group : partition.classes())
            coarser.members.push_back(expand(members, group));
        return coarser;
    }

    /// z(delta(A)) for each class A.
    std::vector<double> degrees() const {
        std::vector<double> degree(members.size(), 0);
        for (int edge = 0; edge < support.graph.edge_count(); ++edge) {
            degree[support.graph.edge(edge).tail] += support.weight[edge];
            degree[support.graph.edge(edge).head] += support.weight[edge];
        }
        return degree;
    }
};

// Hands each Steiner node to a terminal along the heaviest edges.
Classes around_terminals(const Graph &graph, Values value, Flags terminal, std::mt19937 &random) {
    std::vector<int> order(graph.edge_count());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    std::ranges::stable_sort(order, std::greater{}, [&](int edge) { return value[edge]; });
    DisjointSets sets(graph.node_count());
    for (int edge : order) {
        const int u = sets.find(graph.edge(edge).tail);
        const int v = sets.find(graph.edge(edge).head);
        if (!(terminal[u] && terminal[v]) && sets.unite(u, v))
            terminal[u] |= terminal[v];
    }
    const Partition partition = sets.partition();
    return {contract(graph, value, partition.label, partition.count), partition.classes()};
}

// Merges pairs whose union has a boundary no heavier than the heavier part's: such a set can stand
// where a node does in a blossom. Some of the candidates are taken, at random.
//
// Example. Classes with boundaries of 2 and an edge of 1 between them have 2 + 2 - 2 * 1 = 2 around
// their union, which so makes as good an end of a tooth as either of them.
Partition tight_pairs(const Classes &classes, std::mt19937 &random) {
    const auto &[graph, weight] = classes.support;
    const auto degree = classes.degrees();
    std::vector<int> order(graph.edge_count());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    DisjointSets sets(graph.node_count());
    Flags taken(graph.node_count(), 0);
    std::bernoulli_distribution chosen(merged_share);
    for (int edge : order) {
        auto [u, v] = graph.edge(edge);
        const double joint = degree[u] + degree[v] - 2 * weight[edge];
        if (taken[u] || taken[v] || joint > std::max(degree[u], degree[v]) + tolerances::lp_noise)
            continue;
        if (chosen(random)) {
            sets.unite(u, v);
            taken[u] = 1;
            taken[v] = 1;
        }
    }
    return sets.partition();
}

// A class with two neighbours, or one, is never needed alone: shortening such paths is free.
Partition path_steps(const Classes &classes) {
    const Graph &graph = classes.support.graph;
    const auto &weight = classes.support.weight;
    DisjointSets sets(graph.node_count());
    Flags taken(graph.node_count(), 0);
    for (int node = 0; node < graph.node_count(); ++node) {
        if (taken[node] || graph.degree(node) == 0 || graph.degree(node) > 2)
            continue;
        const Arc heavier =
            *std::ranges::max_element(graph.arcs(node), {}, [&](Arc a) { return weight[a.edge]; });
        if (!taken[heavier.node]) {
            sets.unite(heavier.node, node);
            taken[node] = 1;
            taken[heavier.node] = 1;
        }
    }
    return sets.partition();
}

Classes without_paths(Classes classes) {
    for (;;) {
        const Partition steps = path_steps(classes);
        if (steps.count == std::ssize(classes.members) || steps.count < fewest_classes)
            return classes;
        classes = classes.merged(steps);
    }
}

// Take 3 for each tooth off a comb's left side. What remains is a sum over the edges of delta(H):
// z(delta(A + B)) + z(A : B) - 3 for a tooth, and its value for any other edge. So a violated comb
// is a toothed cut lighter than 1.
//
// Example. A rung between the header's triangles weighs 2 + 1 - 3 = 0 as a tooth, and the three
// rungs are all of delta(H). The cut weighs 0, and the comb is violated by 1.
void add_blossoms(const Classes &classes, const Flags &terminal, std::vector<SetCut> &found) {
    const auto &[graph, weight] = classes.support;
    const auto degree = classes.degrees();
    Flags served;
    for (const Nodes &members : classes.members)
        served.push_back(std::ranges::any_of(members, [&](int node) { return terminal[node]; }));
    if (members_of(served).size() < 3)
        return;
    std::vector<double> as_tooth;
    for (int edge = 0; edge < graph.edge_count(); ++edge) {
        auto [u, v] = graph.edge(edge);
        const double slack = degree[u] + degree[v] - weight[edge] - 3;
        // The finder needs an edge's two weights to add up to 1 or more.
        const double tooth_weight = std::max({slack, 1 - weight[edge], 0.0});
        as_tooth.push_back(served[u] && served[v] ? tooth_weight : ToothedCutFinder::forbidden);
    }
    const ToothedCutFinder finder(graph, std::move(as_tooth), weight, tolerances::useful_violation);
    for (const ToothedCut &blossom : finder.exactly()) {
        if (blossom.teeth.size() < 3)
            continue;
        SetCut &comb = found.emplace_back();
        comb.rhs = 3 * static_cast<int>(blossom.teeth.size()) + 1;
        comb.sets.push_back(expand(classes.members, blossom.handle));
        for (int tooth : blossom.teeth)
            comb.sets.push_back(expand(classes.members,
                                       std::array{graph.edge(tooth).tail, graph.edge(tooth).head}));
    }
}

} // namespace

std::vector<SetCut> comb_cuts(const Graph &graph, Values value, const Flags &terminal,
                              int shrinkings, unsigned seed, const Deadline &deadline) {
    std::mt19937 random(seed);
    std::vector<SetCut> found;
    Classes classes = around_terminals(graph, value, terminal, random);
    add_blossoms(classes, terminal, found);
    classes = without_paths(std::move(classes));
    // Each step shrinks further. When that is no longer possible, it begins again from here.
    const Classes start = classes;
    for (int step = 1; step < shrinkings && !deadline.expired(); ++step) {
        add_blossoms(classes, terminal, found);
        const Partition pairs = tight_pairs(classes, random);
        const bool exhausted =
            pairs.count == std::ssize(classes.members) || pairs.count < fewest_classes;
        classes = exhausted ? start.merged(tight_pairs(start, random)) : classes.merged(pairs);
        classes = without_paths(std::move(classes));
    }
    return found;
}

Nodes comb_witnesses(const SetCut &comb, Values visit, int root) {
    const int count = static_cast<int>(visit.size());
    const Flags in_handle = flags_of(count, comb.sets.front());
    Nodes witnesses;
    for (const Nodes &tooth : std::span(comb.sets).subspan(1)) {
        const Flags in_tooth = flags_of(count, tooth);
        enum Part { off_tooth, off_handle, on_handle };
        const auto part_of = [&](int node) {
            if (!in_tooth[node])
                return off_tooth;
            return in_handle[node] ? on_handle : off_handle;
        };
        std::array likeliest = {-1, -1, -1};
        for (int node = 0; node < count; ++node)
            if (int &best = likeliest[part_of(node)]; best < 0 || visit[node] > visit[best])
                best = node;
        for (Part part : {off_tooth, off_handle, on_handle})
            if (part != part_of(root))
                witnesses.push_back(likeliest[part]);
    }
    return witnesses;
}

} // namespace steinercut
