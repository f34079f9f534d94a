#include "steinercut/ordered/design_cuts.hpp"

#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/ordered/small_design.hpp"
#include "steinercut/separators/odd_cuts.hpp"
#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <random>

namespace steinercut {

namespace {

using tolerances::useful_violation;
using Verdict = SmallDesign::Verdict;

/// Merging two classes lowers a partition's right side by 1, so it pays across an edge of nearly 1.
constexpr double heavy_edge = 0.95;
/// Odd cuts are dense, so they must be violated by more than the others.
constexpr double least_odd_violation = 0.05;
/// At a fractional point, edges above this count as bought when a blocking set is grown.
constexpr double nearly_bought = 0.99;

/// Steps to spend on whether a set holds a tour, where not knowing only weakens a cut.
constexpr long steps_per_guess = 300;
/// Where the answer is needed, the search restarts with ever more steps, to look at the clock.
constexpr long first_steps = 10'000;
/// Random splits per tour for the order cuts, in a round of exact effort and in any other.
constexpr int many_splits = 100;
constexpr int few_splits = 10;

constexpr int no_node = -1;

/// The edges by decreasing value, with ties in random order.
std::vector<int> heaviest_first(Values design, unsigned seed) {
    std::vector<int> order(design.size());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), std::mt19937(seed));
    std::ranges::stable_sort(order, std::greater{}, [&](int edge) { return design[edge]; });
    return order;
}

/// The terminals of each group of tours that stay joined when `gone` is taken away.
std::vector<Flags> joined_terminals(const Sections &sections, int gone) {
    DisjointSets sets(sections.graph().node_count());
    for (const Nodes &tour : sections.tours()) {
        const int first_left = tour[0] == gone ? tour[1] : tour[0];
        for (int node : tour)
            if (node != gone)
                sets.unite(first_left, node);
    }
    std::vector<Flags> groups;
    // Two terminals make only a plain cut, which the order cuts cover.
    for (const Nodes &group : sets.partition().classes())
        if (group.size() > 2)
            groups.push_back(flags_of(sections.graph().node_count(), group));
    return groups;
}

// Merges classes along the heavy edges, and along any edge while one of them has no terminal.
void offer_partition(const Graph &graph, Values design, const std::vector<int> &order,
                     Flags terminal, int gone, Cuts &cuts) {
    const auto stays = [&](int edge) {
        return graph.edge(edge).tail != gone && graph.edge(edge).head != gone;
    };
    DisjointSets sets(graph.node_count());
    int classes = static_cast<int>(members_of(terminal).size());
    for (int edge : order) {
        const int u = sets.find(graph.edge(edge).tail);
        const int v = sets.find(graph.edge(edge).head);
        const bool both_have_terminals = terminal[u] && terminal[v];
        const bool wanted = !both_have_terminals || design[edge] > heavy_edge;
        if (stays(edge) && wanted && sets.unite(u, v)) {
            terminal[u] |= terminal[v];
            if (both_have_terminals)
                --classes;
        }
    }
    Cut cut;
    cut.rhs = gone == no_node ? classes : classes - 1;
    for (int edge = 0; edge < graph.edge_count(); ++edge)
        if (stays(edge) && sets.find(graph.edge(edge).tail) != sets.find(graph.edge(edge).head))
            cut.terms.push_back({edge, 1});
    cut.violation = -cut.slack(design);
    if (classes > 1 && cut.violation > useful_violation)
        cuts.push_back(std::move(cut));
}

/// The graph whose light toothed cuts are the violated odd cuts. It is the support, and an edge
/// from each node to a new last one that carries the surplus of its degree over 2.
///
/// Twice an odd cut's slack, plus 1, is the surplus in H, plus 1 - y on F, plus y on the rest of
/// delta(H): the weight of the toothed cut with teeth F. For the header's triangle it is 0.
struct SurplusGraph {
    Graph graph;
    std::vector<double> as_tooth;
    std::vector<double> as_other;
    /// The column of each edge of the support.
    std::vector<int> columns;

    SurplusGraph(const Sections &sections, Values design) {
        const int outside = sections.graph().node_count();
        std::vector<Edge> edges;
        std::vector<double> surplus(outside, -2);
        for (int edge = 0; edge < sections.graph().edge_count(); ++edge) {
            const auto [u, v] = sections.graph().edge(edge);
            if (design[edge] <= tolerances::lp_zero || u == v)
                continue;
            edges.push_back({u, v});
            columns.push_back(edge);
            as_tooth.push_back(std::max(1 - design[edge], 0.0));
            as_other.push_back(design[edge]);
            surplus[u] += design[edge];
            surplus[v] += design[edge];
        }
        Flags terminal(outside, 0);
        for (int section = 0; section < sections.count(); ++section)
            terminal[sections[section].from] = 1;
        // The new edges are never teeth, and that of a Steiner node keeps it out of H.
        constexpr double forbidden = ToothedCutFinder::forbidden;
        for (int node = 0; node < outside; ++node) {
            edges.push_back({node, outside});
            as_tooth.push_back(forbidden);
            as_other.push_back(terminal[node] ? std::max(surplus[node], 0.0) : forbidden);
        }
        graph = Graph(outside + 1, std::move(edges));
    }
};

/// Whether the design holds the tour; unknown only past the deadline.
Verdict decide(SmallDesign &design, int tour, const Deadline &deadline) {
    Verdict verdict = design.route(tour, first_steps);
    for (long steps = 2 * first_steps; verdict == Verdict::unknown && !deadline.expired();
         steps += steps / 2)
        verdict = design.route(tour, steps);
    return verdict;
}

SmallDesign design_above(const Sections &sections, Values design, double threshold) {
    SmallDesign chosen(sections);
    for (int edge = 0; edge < std::ssize(design); ++edge)
        if (design[edge] > threshold)
            chosen.set(edge, true);
    return chosen;
}

} // namespace

Cuts partition_cuts(const Sections &sections, Values design, const Deadline &deadline) {
    const auto order = heaviest_first(design, 0);
    Cuts cuts;
    for (int gone = no_node; gone < sections.graph().node_count() && !deadline.expired(); ++gone)
        for (Flags &terminal : joined_terminals(sections, gone))
            offer_partition(sections.graph(), design, order, std::move(terminal), gone, cuts);
    return cuts;
}

Cuts odd_design_cuts(const Sections &sections, Values design) {
    const int outside = sections.graph().node_count();
    const SurplusGraph surplus(sections, design);
    const ToothedCutFinder finder(surplus.graph, surplus.as_tooth, surplus.as_other,
                                  least_odd_violation);
    Boundary boundary(sections.graph());
    Cuts cuts;
    for (const ToothedCut &found : finder.exactly()) {
        // H is the side away from the new node.
        const Flags inside = flags_of(outside + 1, found.handle);
        Cut cut;
        for (int node = 0; node < outside; ++node)
            if (inside[node] != inside[outside])
                cut.nodes.push_back(node);
        cut.rhs = double(cut.nodes.size()) - double((found.teeth.size() - 1) / 2);
        cut.add(boundary.within(cut.nodes), 1);
        cut.add(boundary.crossing(cut.nodes), 1);
        for (int tooth : found.teeth)
            cut.terms.push_back({surplus.columns[tooth], -1});
        cut.violation = -cut.slack(design);
        cuts.push_back(std::move(cut));
    }
    return cuts;
}

Cuts blocking_cuts(const Sections &sections, Values design, bool integer, unsigned seed,
                   const Deadline &deadline) {
    const auto order = heaviest_first(design, seed);
    const double sure = integer ? tolerances::rounds_to_one : nearly_bought;
    const SmallDesign start = design_above(sections, design, sure);
    Cuts cuts;
    for (int tour = 0; tour < std::ssize(sections.tours()) && !deadline.expired(); ++tour) {
        SmallDesign grown = start;
        const Verdict verdict =
            integer ? decide(grown, tour, deadline) : grown.route(tour, steps_per_guess);
        if (verdict != Verdict::fails)
            continue;
        // An edge joins the set if the tour is proven to fail even so, and else the row.
        Cut cut{{}, 1, 1, {}};
        for (int edge : order) {
            if (cut.violation <= useful_violation)
                break;
            if (design[edge] > sure)
                continue;
            grown.set(edge, true);
            if (grown.route(tour, steps_per_guess) == Verdict::fails)
                continue;
            grown.set(edge, false);
            cut.terms.push_back({edge, 1});
            cut.violation -= design[edge];
        }
        if (cut.violation > useful_violation)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

SectionPaths paths_in(const Sections &sections, Values design, const Deadline &deadline) {
    SmallDesign chosen = design_above(sections, design, tolerances::rounds_to_one);
    SectionPaths paths(sections.count());
    for (int tour = 0; tour < std::ssize(sections.tours()); ++tour) {
        if (decide(chosen, tour, deadline) != Verdict::holds)
            return {};
        chosen.write_paths(tour, paths);
    }
    return paths;
}

Round separate_design(const Sections &sections, Values design, Effort effort, int limit,
                      unsigned seed, const Deadline &deadline) {
    const bool integer = effort == Effort::integer;
    const bool small = sections.graph().node_count() <= most_mask_nodes;
    const int splits = effort == Effort::exact ? many_splits : few_splits;
    Round round;
    round.run(Family::order, [&] { return order_cuts(sections, design, splits, seed, deadline); });
    if (effort == Effort::exact) {
        round.run(Family::partition, [&] { return partition_cuts(sections, design, deadline); });
        round.run(Family::parity, [&] { return odd_design_cuts(sections, design); });
    }
    if (small && (round.cuts.empty() || !integer))
        round.run(Family::blocking,
                  [&] { return blocking_cuts(sections, design, integer, seed, deadline); });
    round.cuts = best_cuts(std::move(round.cuts), Ranking::efficacy, limit);
    return round;
}

} // namespace steinercut
