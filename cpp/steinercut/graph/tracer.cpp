#include "steinercut/graph/tracer.hpp"

#include <stdexcept>

namespace steinercut {

namespace {

struct Label {
    int node;
    double length;
    /// The position of the label at the stop before.
    int previous;
};

} // namespace

Tracer::Tracer(Graph graph, std::vector<double> cost, Way way, std::vector<int> owner)
    : graph_(std::move(graph)), cost_(std::move(cost)), way_(way), owner_(std::move(owner)) {}

template <class Done> void Tracer::explore(Dijkstra &search, Way way, int route, Done done) const {
    const auto is_open = [&](int node) {
        return owner_[node] == everyone || owner_[node] == route;
    };
    search.run(graph_, cost_, done, way, is_open);
}

Places Tracer::choose_places(const std::vector<Nodes> &stops, int route,
                             const Deadline &deadline) const {
    std::vector<std::vector<Label>> layers(stops.size());
    for (int node : stops.front())
        layers.front().push_back({node, 0, -1});
    Dijkstra search(node_count());
    std::vector<int> origin(node_count());
    Flags wanted(node_count(), 0);
    for (std::size_t layer = 1; layer < stops.size(); ++layer) {
        search.start(Nodes());
        for (int index = 0; index < std::ssize(layers[layer - 1]); ++index) {
            const Label &label = layers[layer - 1][index];
            search.offer(label.node, label.length, {-1, -1});
            origin[label.node] = index;
        }
        for (int node : stops[layer])
            wanted[node] = 1;
        const bool is_last = layer + 1 == stops.size();
        const std::size_t enough = is_last || deadline.expired() ? 1 : stops[layer].size();
        explore(search, way_, route, [&](int node) {
            if (search.via(node).node >= 0)
                origin[node] = origin[search.via(node).node];
            if (wanted[node])
                layers[layer].push_back({node, search.distance(node), origin[node]});
            return layers[layer].size() == enough;
        });
        for (int node : stops[layer])
            wanted[node] = 0;
        if (layers[layer].empty())
            return {};
    }
    // Labels are settled in order of length, so the first is the best.
    Places best{Nodes(stops.size()), layers.back().front().length};
    int index = 0;
    for (auto layer = std::ssize(stops) - 1; layer >= 0; --layer) {
        best.nodes[layer] = layers[layer][index].node;
        index = layers[layer][index].previous;
    }
    return best;
}

Walk Tracer::join(std::span<const int> nodes, int route) const {
    Walk walk;
    if (nodes.empty())
        return walk;
    walk.nodes.push_back(nodes.front());
    Dijkstra search(node_count());
    for (int next : nodes.subspan(1)) {
        const int here = walk.nodes.back();
        // Searching from the far end lets the path be read off forwards.
        search.start(next);
        explore(search, opposite(way_), route, [&](int node) { return node == here; });
        if (search.distance(here) == infinity)
            throw std::invalid_argument("a stop cannot be reached");
        for (Arc step = search.via(here); step.node >= 0; step = search.via(step.node)) {
            walk.nodes.push_back(step.node);
            walk.edges.push_back(step.edge);
        }
    }
    return walk;
}

} // namespace steinercut
