#include "steinercut/covering/members.hpp"

#include "steinercut/graph/dijkstra.hpp"

namespace steinercut {

namespace {

struct Label {
    int node;
    double length;
    /// The position of the label in the group before.
    int previous;
};

} // namespace

Members cheapest_members(const Graph &graph, Values cost, std::span<const Nodes *const> groups,
                         const Deadline &deadline) {
    std::vector<std::vector<Label>> layers(groups.size());
    for (int node : *groups.front())
        layers.front().push_back({node, 0, -1});
    Dijkstra search(graph.node_count());
    std::vector<int> origin(graph.node_count());
    Flags wanted(graph.node_count(), 0);
    for (std::size_t layer = 1; layer < groups.size(); ++layer) {
        search.start(Nodes());
        for (int index = 0; index < std::ssize(layers[layer - 1]); ++index) {
            const Label &label = layers[layer - 1][index];
            search.offer(label.node, label.length, {-1, -1});
            origin[label.node] = index;
        }
        for (int node : *groups[layer])
            wanted[node] = 1;
        const std::size_t enough = deadline.expired() ? 1 : groups[layer]->size();
        const auto record = [&](int node) {
            if (search.via(node).node >= 0)
                origin[node] = origin[search.via(node).node];
            if (wanted[node])
                layers[layer].push_back({node, search.distance(node), origin[node]});
            return layers[layer].size() == enough;
        };
        search.run(graph, cost, record, Way::forwards);
        for (int node : *groups[layer])
            wanted[node] = 0;
        if (layers[layer].empty())
            return {};
    }
    // Labels are settled in order of length, so the first is the best.
    Members best{Nodes(groups.size()), layers.back().front().length};
    for (int layer = static_cast<int>(groups.size()) - 1, index = 0; layer >= 0; --layer) {
        best.nodes[layer] = layers[layer][index].node;
        index = layers[layer][index].previous;
    }
    return best;
}

} // namespace steinercut
