#include "steinercut/separators/comb_cuts.hpp"

#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/separators/combs.hpp"
#include "steinercut/separators/odd_cuts.hpp"

#include <algorithm>

namespace steinercut {

Cuts comb_rows(const Graph &graph, Values value, const Flags &terminal, int shrinkings,
               unsigned seed, double tolerance) {
    require_per_edge(graph, value);
    require_per_node(graph, terminal);
    // The search sorts the edges, which on a complete graph would take most of its time.
    const Partition apart = DisjointSets(graph.node_count()).partition();
    const auto [support, weight] = contract(graph, value, apart.label, apart.count);
    const auto combs = comb_cuts(support, weight, terminal, shrinkings, seed);
    return violated_rows(graph, value, combs, tolerance);
}

Cuts blossom_cuts(const Graph &graph, Values value, double tolerance) {
    require_per_edge(graph, value);
    require(graph.node_count() >= 3, "a cycle needs three nodes or more");
    const Partition apart = DisjointSets(graph.node_count()).partition();
    const WeightedGraph pairs = contract(graph, value, apart.label, apart.count);
    Boundary boundary(graph);
    Cuts cuts;
    for (ToothedCut &found : cocircuit_finder(pairs.graph, pairs.weight, tolerance).exactly()) {
        Cut cut;
        cut.add(boundary.crossing(found.handle), 1);
        for (int tooth : found.teeth)
            for (auto [next, edge] : graph.arcs(pairs.graph.edge(tooth).tail))
                if (next == pairs.graph.edge(tooth).head)
                    cut.terms.push_back({edge, -2});
        cut.normalise();
        cut.rhs = 1 - static_cast<double>(found.teeth.size());
        cut.violation = -cut.slack(value);
        cut.nodes = std::move(found.handle);
        cuts.push_back(std::move(cut));
    }
    return cuts;
}

} // namespace steinercut
