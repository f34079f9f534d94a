#include "steinercut/heuristics/spanning_tour.hpp"

#include "steinercut/graph/dijkstra.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/graph/walks.hpp"

#include <stdexcept>
#include <tuple>

namespace steinercut {

SpanningTour spanning_tour(const Network &network) {
    const Graph &graph = network.graph;
    const Values cost = network.cost;
    const Nodes terminals = members_of(network.terminal);
    const int count = static_cast<int>(terminals.size());
    if (count == 0)
        return {};
    // A node's region is its nearest terminal. The tree needs only the paths across region borders.
    Nodes region(graph.node_count(), -1);
    for (int index = 0; index < count; ++index)
        region[terminals[index]] = index;
    Dijkstra search(graph.node_count());
    search.start(terminals);
    search.run(graph, cost, [&](int node) {
        if (region[node] < 0)
            region[node] = region[search.via(node).node];
        return false;
    });

    std::vector<std::tuple<double, int, int>> borders;
    for (int edge = 0; edge < graph.edge_count(); ++edge)
        if (auto [u, v] = graph.edge(edge); region[u] != region[v])
            borders.emplace_back(search.distance(u) + cost[edge] + search.distance(v), region[u],
                                 region[v]);
    std::ranges::sort(borders);
    SpanningTour tour;
    DisjointSets joined(count);
    std::vector<Edge> tree;
    for (auto [length, u, v] : borders)
        if (joined.unite(u, v)) {
            tree.push_back({u, v});
            tour.tree_cost += length;
        }
    if (std::ssize(tree) + 1 < count)
        throw std::invalid_argument("the terminals are not connected");
    Flags seen(count, 0);
    for (int index : euler_walk(Graph(count, tree), std::vector<int>(tree.size(), 2), 0).nodes)
        if (!seen[index]) {
            seen[index] = 1;
            tour.order.push_back(terminals[index]);
        }
    return tour;
}

} // namespace steinercut
