#pragma once

#include "steinercut/graph/graph.hpp"

#include <algorithm>

namespace steinercut {

/// Which way edges are followed; forwards is from tail to head.
enum class Way { either, forwards, backwards };

inline Way opposite(Way way) {
    if (way == Way::either)
        return way;
    return way == Way::forwards ? Way::backwards : Way::forwards;
}

/// Dijkstra's shortest paths with a binary heap, in O(m log m). The workspace is reused, so a
/// search costs only what it explores. Lengths are not negative; loops, parallel edges and repeated
/// sources are fine.
class Dijkstra {
  public:
    explicit Dijkstra(int node_count) : distance_(node_count, infinity), via_(node_count) {}

    /// Forgets the last search.
    void start(std::span<const int> sources) {
        for (int node : touched_)
            distance_[node] = infinity;
        touched_.clear();
        heap_.clear();
        for (int source : sources)
            offer(source, 0, {-1, -1});
    }
    void start(int source) { start({&source, 1}); }

    /// Settles and returns the nearest node left, or -1.
    int settle() {
        while (!heap_.empty()) {
            std::pop_heap(heap_.begin(), heap_.end(), farther);
            auto [distance, node] = heap_.back();
            heap_.pop_back();
            if (distance == distance_[node])
                return node;
        }
        return -1;
    }

    /// Notes a way to the node, if it is shorter than the best known.
    void offer(int node, double distance, Arc via) {
        if (distance >= distance_[node])
            return;
        if (distance_[node] == infinity)
            touched_.push_back(node);
        distance_[node] = distance;
        via_[node] = via;
        heap_.push_back({distance, node});
        std::push_heap(heap_.begin(), heap_.end(), farther);
    }

    /// Settles nodes of `graph` in order of distance until `done(node)`. It enters only those for
    /// which `is_open(node)`.
    template <class Done, class Open>
    void run(const Graph &graph, Values cost, Done done, Way way, Open is_open) {
        for (int node = settle(); node >= 0 && !done(node); node = settle())
            for (auto [next, edge] : graph.arcs(node))
                if (may_leave(graph.edge(edge), node, way) && is_open(next))
                    offer(next, distance_[node] + cost[edge], {node, edge});
    }
    template <class Done>
    void run(const Graph &graph, Values cost, Done done, Way way = Way::either) {
        run(graph, cost, done, way, [](int) { return true; });
    }

    double distance(int node) const { return distance_[node]; }
    /// The step back toward the source; its node is -1 at a source.
    Arc via(int node) const { return via_[node]; }

  private:
    struct Entry {
        double distance;
        int node;
    };
    static constexpr auto farther = [](const Entry &a, const Entry &b) {
        return a.distance > b.distance;
    };

    static bool may_leave(const Edge &edge, int node, Way way) {
        if (way == Way::either)
            return true;
        const bool from_tail = edge.tail == node;
        return from_tail == (way == Way::forwards);
    }

    std::vector<double> distance_;
    std::vector<Arc> via_;
    Nodes touched_;
    std::vector<Entry> heap_;
};

} // namespace steinercut
