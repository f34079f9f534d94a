#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// A Gomory-Hu cut tree for each component of the positive edges. The subtree of a node is a
/// minimum cut between it and its parent, of value `weight[node]`. Roots have parent -1.
struct CutForest {
    Nodes parent;
    std::vector<double> weight;
    /// The nodes with each subtree in one stretch, which has a `position` and a `size`.
    Nodes preorder;
    std::vector<int> position, size;

    std::span<const int> subtree(int node) const {
        return std::span(preorder).subspan(position[node], size[node]);
    }
};

/// Gusfield's algorithm: at most n - 1 flows on the uncontracted graph. Loops and parallel edges
/// are fine, and capacities at or below zero count as zero.
///
/// With a `ceiling`, only the cuts lighter than that are found, which is quicker. The other nodes
/// have some weight of at least the ceiling.
CutForest gomory_hu(const Graph &graph, Values capacity, double ceiling = infinity);

} // namespace steinercut
