#include "steinercut/reductions/network.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace steinercut {

Network::Network(Graph streets, std::vector<double> edge_cost, Flags is_terminal)
    : graph(std::move(streets)), cost(std::move(edge_cost)), terminal(std::move(is_terminal)),
      original(graph.node_count()) {
    if (std::ssize(cost) != graph.edge_count() || std::ssize(terminal) != graph.node_count())
        throw std::invalid_argument("expected a cost per edge and a flag per node");
    if (std::ranges::any_of(cost, [](double value) { return value < 0; }))
        throw std::invalid_argument("a cost is negative");
    std::iota(original.begin(), original.end(), 0);
}

SimpleNetwork Extractor::extract(std::vector<CostedEdge> edges, const Nodes &kept) {
    for (CostedEdge &edge : edges)
        if (edge.tail > edge.head)
            std::swap(edge.tail, edge.head);
    std::ranges::sort(edges, {},
                      [](const CostedEdge &e) { return std::tuple(e.tail, e.head, e.cost); });
    Nodes used;
    const auto number = [&](int node) {
        if (local_[node] < 0) {
            local_[node] = static_cast<int>(used.size());
            used.push_back(node);
        }
        return local_[node];
    };
    std::vector<Edge> ends;
    std::vector<double> costs;
    for (auto [tail, head, cost] : edges) {
        if (tail == head)
            continue;
        const Edge edge{number(tail), number(head)};
        if (ends.empty() || ends.back().tail != edge.tail || ends.back().head != edge.head) {
            ends.push_back(edge);
            costs.push_back(cost);
        }
    }
    for (int node : kept)
        number(node);

    const int count = static_cast<int>(used.size());
    Network network(Graph(count, std::move(ends)), std::move(costs), Flags(count));
    for (int node = 0; node < count; ++node) {
        network.terminal[node] = terminal_[used[node]];
        network.original[node] = original_[used[node]];
        local_[used[node]] = -1;
    }
    return SimpleNetwork(std::move(network));
}

SimpleNetwork simplified(const Network &network) {
    std::vector<CostedEdge> edges;
    for (int edge = 0; edge < network.graph.edge_count(); ++edge) {
        const auto [tail, head] = network.graph.edge(edge);
        edges.push_back({tail, head, network.cost[edge]});
    }
    return Extractor(network.terminal, network.original).whole(std::move(edges));
}

} // namespace steinercut
