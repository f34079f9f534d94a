#include "steinercut/heuristics/greedy_tour.hpp"

#include "steinercut/graph/partition.hpp"

namespace steinercut {

Nodes greedy_tour(const Distances &distances, std::span<const Edge> preferred) {
    const int count = distances.size();
    std::vector<Nodes> linked(count);
    DisjointSets paths(count);
    for (auto [u, v] : preferred)
        if (linked[u].size() < 2 && linked[v].size() < 2 && paths.unite(u, v)) {
            linked[u].push_back(v);
            linked[v].push_back(u);
        }
    Nodes ends;
    for (int stop = 0; stop < count; ++stop)
        if (linked[stop].size() < 2)
            ends.push_back(stop);
    Nodes order;
    while (!ends.empty()) {
        int stop = *std::ranges::min_element(
            ends, {}, [&](int end) { return order.empty() ? 0 : distances(order.back(), end); });
        std::erase(ends, stop);
        order.push_back(stop);
        while (!linked[stop].empty()) {
            const int next = linked[stop].front();
            std::erase(linked[next], stop);
            order.push_back(next);
            stop = next;
        }
        std::erase(ends, stop);
    }
    return order;
}

} // namespace steinercut
