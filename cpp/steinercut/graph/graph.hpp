#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace steinercut {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

using Nodes = std::vector<int>;
/// Each entry is 0 or 1.
using Flags = std::vector<std::uint8_t>;
using Values = std::span<const double>;

struct Edge {
    int tail;
    int head;
    int other(int node) const { return node == tail ? head : tail; }
};

/// An edge as seen from one end: `node` is the other end.
struct Arc {
    int node;
    int edge;
};

/// An immutable multigraph on nodes 0..n-1. Loops keep their index but are in no adjacency list.
class Graph {
  public:
    Graph() = default;
    /// Throws std::invalid_argument if an end is out of range.
    Graph(int node_count, std::vector<Edge> edges);

    int node_count() const { return static_cast<int>(first_.size()) - 1; }
    int edge_count() const { return static_cast<int>(edges_.size()); }
    const std::vector<Edge> &edges() const { return edges_; }
    const Edge &edge(int index) const { return edges_[index]; }
    int degree(int node) const { return first_[node + 1] - first_[node]; }
    std::span<const Arc> arcs(int node) const {
        return {arcs_.data() + first_[node], arcs_.data() + first_[node + 1]};
    }

  private:
    std::vector<Edge> edges_;
    std::vector<int> first_ = {0};
    std::vector<Arc> arcs_;
};

struct WeightedGraph {
    Graph graph;
    std::vector<double> weight;
};

/// Merges nodes of equal label. Parallel edges add up; loops are dropped, and so are edges whose
/// weight is not positive. O(m log m).
WeightedGraph contract(const Graph &graph, Values weight, const Nodes &label, int label_count);

/// Throws std::invalid_argument if a member is out of range.
Flags flags_of(int size, std::span<const int> members);
/// In increasing order.
Nodes members_of(const Flags &flags);

/// The nodes below `size` that are not in the set, in increasing order.
Nodes complement_of(int size, std::span<const int> set);

} // namespace steinercut
