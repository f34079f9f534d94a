#include "steinercut/heuristics/quick_routes.hpp"

namespace steinercut {

Nodes nearest_first(const Graph &graph, Values cost, Way way, int start, const DistinctNodes &stops,
                    const std::vector<int> &stage) {
    std::vector<int> due = stage;
    std::ranges::sort(due);
    Flags visited(stops.size(), 0);
    Dijkstra search(graph.node_count());
    Nodes order;
    for (int wanted : due) {
        int found = -1;
        const auto is_wanted = [&](int node) {
            const int stop = stops.position(node);
            if (stop >= 0 && !visited[stop] && stage[stop] == wanted)
                found = stop;
            return found >= 0;
        };
        search.start(order.empty() ? start : stops[order.back()]);
        search.run(graph, cost, is_wanted, way);
        if (found < 0)
            break;
        visited[found] = 1;
        order.push_back(found);
    }
    return order;
}

std::vector<int> nearest_source(const Graph &graph, Values cost, const DistinctNodes &sources) {
    std::vector<int> nearest(graph.node_count(), -1);
    Dijkstra search(graph.node_count());
    search.start(sources.nodes());
    search.run(graph, cost, [&](int node) {
        const int own = sources.position(node);
        nearest[node] = own >= 0 ? own : nearest[search.via(node).node];
        return false;
    });
    return nearest;
}

} // namespace steinercut
