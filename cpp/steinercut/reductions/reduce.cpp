#include "steinercut/reductions/reduce.hpp"

#include "steinercut/graph/dijkstra.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/reductions/blocks.hpp"
#include "steinercut/reductions/bypass.hpp"
#include "steinercut/reductions/shortest_path_edges.hpp"

namespace steinercut {

namespace {

/// Shortest paths take a search per terminal, so a block with this many nodes for each is shrunk
/// first, even if each node that goes adds `early_growth` edges.
constexpr int many_nodes_per_terminal = 50;
constexpr int early_growth = 2;

// Nodes at distance zero are one place: a tour that reaches one visits the others for free.
SimpleNetwork merge_free_edges(const Network &network, std::vector<CostedEdge> &trips) {
    const Graph &graph = network.graph;
    const Partition places = components(graph, [&](int edge) { return network.cost[edge] == 0; });
    Flags terminal(places.count, 0);
    Nodes original(places.count, -1);
    for (int node = 0; node < graph.node_count(); ++node) {
        const int place = places.label[node];
        if (original[place] < 0)
            original[place] = network.original[node];
        else if (network.terminal[node])
            trips.push_back({original[place], network.original[node], 0});
        terminal[place] |= network.terminal[node];
    }
    std::vector<CostedEdge> edges;
    for (int edge = 0; edge < graph.edge_count(); ++edge)
        edges.push_back({places.label[graph.edge(edge).tail], places.label[graph.edge(edge).head],
                         network.cost[edge]});
    return Extractor(terminal, original).whole(std::move(edges));
}

// With two terminals, as on a bridge, the best tour is a shortest path paid twice.
CostedEdge trip_between(const Network &block, int from, int to) {
    Dijkstra search(block.graph.node_count());
    search.start(from);
    search.run(block.graph, block.cost, [&](int node) { return node == to; });
    return {block.original[from], block.original[to], search.distance(to)};
}

/// The blocks that are left to solve. Those with two terminals become trips.
std::vector<SimpleNetwork> open_blocks(const Network &network, std::vector<CostedEdge> &trips) {
    std::vector<SimpleNetwork> open;
    for (SimpleNetwork &block : split_into_blocks(network)) {
        const Nodes terminals = members_of(block.terminal);
        if (terminals.size() == 2)
            trips.push_back(trip_between(block, terminals[0], terminals[1]));
        else
            open.push_back(std::move(block));
    }
    return open;
}

SimpleNetwork on_shortest_paths(const SimpleNetwork &block, const Deadline &deadline) {
    const auto terminals = std::ssize(members_of(block.terminal));
    const bool few_terminals = many_nodes_per_terminal * terminals < block.graph.node_count();
    const SimpleNetwork smaller = few_terminals
                                      ? bypass_steiner_nodes(block, early_growth, deadline)
                                      : bypass_chains(block, deadline);
    return bypass_steiner_nodes(keep_shortest_path_edges(smaller, deadline), 0, deadline);
}

} // namespace

Reduction reduce(const Network &network, bool thorough, const Deadline &deadline) {
    Reduction reduction;
    for (SimpleNetwork &block :
         open_blocks(merge_free_edges(network, reduction.trips), reduction.trips)) {
        block = thorough ? on_shortest_paths(block, deadline) : bypass_chains(block, deadline);
        for (SimpleNetwork &part : open_blocks(block, reduction.trips))
            reduction.blocks.push_back(std::move(part));
    }
    return reduction;
}

} // namespace steinercut
