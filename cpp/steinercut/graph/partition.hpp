#pragma once

#include "steinercut/graph/graph.hpp"

#include <numeric>

namespace steinercut {

/// Nodes in classes 0..count-1, numbered by their lowest node.
struct Partition {
    Nodes label;
    int count = 0;

    std::vector<Nodes> classes() const {
        std::vector<Nodes> members(count);
        for (int node = 0; node < std::ssize(label); ++node)
            members[label[node]].push_back(node);
        return members;
    }
};

/// The nodes of the chosen classes.
inline Nodes expand(const std::vector<Nodes> &classes, std::span<const int> chosen) {
    Nodes nodes;
    for (int index : chosen)
        nodes.insert(nodes.end(), classes[index].begin(), classes[index].end());
    return nodes;
}

/// Union-find with path halving: O(log n) an operation, amortised.
class DisjointSets {
  public:
    explicit DisjointSets(int size) : parent_(size) {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    int find(int item) {
        while (parent_[item] != item) {
            parent_[item] = parent_[parent_[item]];
            item = parent_[item];
        }
        return item;
    }

    /// The set of `keeper` keeps its representative. False if the two were one set already.
    bool unite(int keeper, int other) {
        keeper = find(keeper);
        other = find(other);
        parent_[other] = keeper;
        return keeper != other;
    }

    Partition partition() {
        Partition result{Nodes(parent_.size(), -1)};
        for (int item = 0; item < std::ssize(parent_); ++item) {
            int &shared = result.label[find(item)];
            if (shared < 0)
                shared = result.count++;
            result.label[item] = shared;
        }
        return result;
    }

  private:
    std::vector<int> parent_;
};

/// Connected components of the edges whose index satisfies `keep`.
template <class Keep> Partition components(const Graph &graph, Keep keep) {
    DisjointSets sets(graph.node_count());
    for (int index = 0; index < graph.edge_count(); ++index)
        if (keep(index))
            sets.unite(graph.edge(index).tail, graph.edge(index).head);
    return sets.partition();
}

/// Connected components of the edges whose value exceeds `threshold`.
inline Partition components_above(const Graph &graph, Values value, double threshold) {
    return components(graph, [&](int edge) { return value[edge] > threshold; });
}

} // namespace steinercut
