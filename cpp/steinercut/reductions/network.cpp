#include "steinercut/reductions/network.hpp"

#include <algorithm>
#include <tuple>

namespace steinercut {

Network Extractor::extract(std::vector<CostedEdge> edges) {
    for (CostedEdge &edge : edges)
        if (edge.tail > edge.head)
            std::swap(edge.tail, edge.head);
    std::ranges::sort(edges, {},
                      [](const CostedEdge &e) { return std::tuple(e.tail, e.head, e.cost); });
    Network network;
    Nodes used;
    const auto number = [&](int node) {
        if (local_[node] < 0) {
            local_[node] = static_cast<int>(used.size());
            used.push_back(node);
        }
        return local_[node];
    };
    std::vector<Edge> ends;
    for (auto [tail, head, cost] : edges) {
        if (tail == head)
            continue;
        const Edge edge{number(tail), number(head)};
        if (ends.empty() || ends.back().tail != edge.tail || ends.back().head != edge.head) {
            ends.push_back(edge);
            network.cost.push_back(cost);
        }
    }
    network.graph = Graph(static_cast<int>(used.size()), std::move(ends));
    for (int node : used) {
        network.terminal.push_back(terminal_[node]);
        network.original.push_back(original_[node]);
        local_[node] = -1;
    }
    return network;
}

} // namespace steinercut
