#include "steinercut/ordered/design_cuts.hpp"

#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/ordered/small_design.hpp"
#include "steinercut/separators/odd_cuts.hpp"

#include <random>

namespace steinercut {

namespace {

constexpr double least_violation = 0.01;
constexpr long steps_per_guess = 300;
using Verdict = SmallDesign::Verdict;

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
    for (const Nodes &tour : sections.tours())
        for (int node : tour)
            if (node != gone)
                sets.unite(tour[tour.front() == gone], node);
    std::vector<Flags> groups;
    for (const Nodes &group : sets.partition().classes())
        if (group.size() > 2)
            groups.push_back(flags_of(sections.graph().node_count(), group));
    return groups;
}

// Merges classes along the heavy edges, and along any edge while one of them has no terminal.
void offer_partition(const Graph &graph, Values design, const std::vector<int> &order,
                     Flags terminal, int gone, int spare, Cuts &cuts) {
    const auto stays = [&](int edge) {
        return graph.edge(edge).tail != gone && graph.edge(edge).head != gone;
    };
    DisjointSets sets(graph.node_count());
    int classes = static_cast<int>(members_of(terminal).size());
    for (int edge : order) {
        const int u = sets.find(graph.edge(edge).tail), v = sets.find(graph.edge(edge).head);
        const bool both = terminal[u] && terminal[v];
        if (stays(edge) && (!both || design[edge] > 0.95) && sets.unite(u, v))
            terminal[u] |= terminal[v], classes -= both;
    }
    Cut cut{{}, double(classes - spare), 0, {}};
    for (int edge = 0; edge < graph.edge_count(); ++edge)
        if (stays(edge) && sets.find(graph.edge(edge).tail) != sets.find(graph.edge(edge).head))
            cut.terms.push_back({edge, 1});
    cut.violation = -cut.slack(design);
    if (classes > 1 && cut.violation > least_violation)
        cuts.push_back(std::move(cut));
}

Verdict decide(SmallDesign &design, int tour, const Deadline &deadline) {
    Verdict verdict = design.route(tour, 10'000);
    for (long steps = 20'000; verdict == Verdict::unknown && !deadline.expired();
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
    for (int gone = -1; gone < sections.graph().node_count() && !deadline.expired(); ++gone)
        for (Flags &terminal : joined_terminals(sections, gone))
            offer_partition(sections.graph(), design, order, std::move(terminal), gone, gone >= 0,
                            cuts);
    return cuts;
}

// A degree's surplus over 2 is an edge to a new node; the cuts are then light toothed cuts.
Cuts odd_design_cuts(const Sections &sections, Values design) {
    const Graph &graph = sections.graph();
    const int outside = graph.node_count();
    std::vector<Edge> edges;
    std::vector<int> columns;
    std::vector<double> as_tooth, as_other, surplus(outside, -2);
    for (int edge = 0; edge < graph.edge_count(); ++edge)
        if (auto [u, v] = graph.edge(edge); design[edge] > 1e-9 && u != v) {
            edges.push_back({u, v}), columns.push_back(edge);
            as_tooth.push_back(std::max(1 - design[edge], 0.0)), as_other.push_back(design[edge]);
            surplus[u] += design[edge], surplus[v] += design[edge];
        }
    Flags terminal(outside, 0);
    for (int section = 0; section < sections.count(); ++section)
        terminal[sections[section].from] = 1;
    for (int node = 0; node < outside; ++node) {
        edges.push_back({node, outside}), as_tooth.push_back(2);
        as_other.push_back(terminal[node] ? std::max(surplus[node], 0.0) : 2);
    }
    const Graph support(outside + 1, std::move(edges));
    Boundary boundary(graph);
    Cuts cuts;
    for (const ToothedCut &found : ToothedCutFinder(support, as_tooth, as_other, 0.05).exactly()) {
        const Flags inside = flags_of(outside + 1, found.handle);
        Cut cut;
        for (int node = 0; node < outside; ++node)
            if (inside[node] != inside[outside])
                cut.nodes.push_back(node);
        cut.rhs = double(cut.nodes.size()) - double(found.teeth.size() / 2);
        cut.add(boundary.within(cut.nodes), 1), cut.add(boundary.crossing(cut.nodes), 1);
        for (int tooth : found.teeth)
            cut.terms.push_back({columns[tooth], -1});
        cut.violation = -cut.slack(design);
        cuts.push_back(std::move(cut));
    }
    return cuts;
}

Cuts blocking_cuts(const Sections &sections, Values design, bool integer, unsigned seed,
                   const Deadline &deadline) {
    const auto order = heaviest_first(design, seed);
    const double sure = integer ? 0.5 : 0.99;
    const SmallDesign start = design_above(sections, design, sure);
    Cuts cuts;
    for (int tour = 0; tour < std::ssize(sections.tours()) && !deadline.expired(); ++tour) {
        SmallDesign grown = start;
        if ((integer ? decide(grown, tour, deadline) : grown.route(tour, steps_per_guess)) !=
            Verdict::fails)
            continue;
        Cut cut{{}, 1, 1, {}};
        for (auto edge = order.begin(); edge != order.end() && cut.violation > least_violation;
             ++edge) {
            if (design[*edge] > sure)
                continue;
            grown.set(*edge, true);
            if (grown.route(tour, steps_per_guess) == Verdict::fails)
                continue;
            grown.set(*edge, false);
            cut.terms.push_back({*edge, 1});
            cut.violation -= design[*edge];
        }
        if (cut.violation > least_violation)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

SectionPaths paths_in(const Sections &sections, Values design, const Deadline &deadline) {
    SmallDesign chosen = design_above(sections, design, 0.5);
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
    const bool small = sections.graph().node_count() <= SmallDesign::most_nodes;
    Round round;
    round.run(Family::order, [&] {
        return order_cuts(sections, design, effort == Effort::exact ? 100 : 10, seed, deadline);
    });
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
