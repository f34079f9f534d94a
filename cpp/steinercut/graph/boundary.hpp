#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// Lists the edges around or within node sets, in time proportional to the set's degrees.
/// A set lists each node once. Loops are never listed. One object serves one thread.
class Boundary {
  public:
    explicit Boundary(const Graph &graph) : graph_(graph), inside_(graph.node_count(), 0) {}

    /// delta(S): the edges with one end in the set.
    std::vector<int> crossing(std::span<const int> set) { return collect(set, false); }
    /// gamma(S): the edges with both ends in the set.
    std::vector<int> within(std::span<const int> set) { return collect(set, true); }

  private:
    std::vector<int> collect(std::span<const int> set, bool both_ends) {
        for (int node : set)
            inside_[node] = 1;
        std::vector<int> edges;
        for (int node : set)
            for (auto [next, edge] : graph_.arcs(node))
                if (both_ends ? inside_[next] && node < next : !inside_[next])
                    edges.push_back(edge);
        for (int node : set)
            inside_[node] = 0;
        return edges;
    }

    const Graph &graph_;
    Flags inside_;
};

inline double sum_over(std::span<const int> edges, Values value) {
    double total = 0;
    for (int edge : edges)
        total += value[edge];
    return total;
}

} // namespace steinercut
