#pragma once

#include "steinercut/graph/graph.hpp"

#include <stdexcept>

// Arguments whose preconditions are checked once, when they are made.
namespace steinercut {

/// Throws std::invalid_argument unless the condition holds.
inline void require(bool condition, const char *message) {
    if (!condition)
        throw std::invalid_argument(message);
}

template <class... Arrays> void require_per_edge(const Graph &graph, const Arrays &...arrays) {
    require(((std::ssize(arrays) == graph.edge_count()) && ...), "expected one value per edge");
}

template <class... Arrays> void require_per_node(const Graph &graph, const Arrays &...arrays) {
    require(((std::ssize(arrays) == graph.node_count()) && ...), "expected one value per node");
}

/// A list of a graph's nodes in which none is repeated.
class DistinctNodes {
  public:
    /// Throws std::invalid_argument if a node is repeated or out of range.
    DistinctNodes(int node_count, Nodes nodes)
        : nodes_(std::move(nodes)), position_(node_count, -1) {
        for (int index = 0; index < size(); ++index) {
            const int node = nodes_[index];
            if (node < 0 || node >= node_count || position_[node] >= 0)
                throw std::invalid_argument("a node is out of range or listed twice");
            position_[node] = index;
        }
    }

    int size() const { return static_cast<int>(nodes_.size()); }
    int operator[](int index) const { return nodes_[index]; }
    const Nodes &nodes() const { return nodes_; }
    /// The node's place in the list, or -1.
    int position(int node) const { return position_[node]; }

  private:
    Nodes nodes_;
    std::vector<int> position_;
};

/// A graph in which every edge has two different ends. Parallel edges are allowed.
class LooplessGraph : public Graph {
  public:
    /// Throws std::invalid_argument if there is a loop.
    explicit LooplessGraph(Graph graph) : Graph(std::move(graph)) {
        for (const Edge &edge : edges())
            if (edge.tail == edge.head)
                throw std::invalid_argument("the graph has a loop");
    }
};

} // namespace steinercut
