#include "steinercut/flow/gomory_hu.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/partition.hpp"

namespace steinercut {

namespace {

void index_subtrees(CutForest &forest) {
    const int count = static_cast<int>(forest.parent.size());
    std::vector<Nodes> children(count);
    Nodes stack;
    for (int node = 0; node < count; ++node)
        (forest.parent[node] < 0 ? stack : children[forest.parent[node]]).push_back(node);
    forest.position.resize(count);
    while (!stack.empty()) {
        const int node = stack.back();
        stack.pop_back();
        forest.position[node] = static_cast<int>(forest.preorder.size());
        forest.preorder.push_back(node);
        stack.insert(stack.end(), children[node].begin(), children[node].end());
    }
    forest.size.assign(count, 1);
    for (int index = count - 1; index >= 0; --index)
        if (const int node = forest.preorder[index]; forest.parent[node] >= 0)
            forest.size[forest.parent[node]] += forest.size[node];
}

} // namespace

// Gusfield's algorithm: n - 1 flows on the uncontracted graph.
CutForest gomory_hu(const Graph &graph, Values capacity) {
    CutForest forest;
    auto &parent = forest.parent;
    auto &weight = forest.weight;
    parent.assign(graph.node_count(), -1);
    weight.assign(graph.node_count(), 0);
    MaxFlow flow(graph, capacity);
    for (const Nodes &component : components_above(graph, capacity, 0).classes()) {
        const auto others = std::span(component).subspan(1);
        for (int node : others)
            parent[node] = component.front();
        for (int source : others) {
            const int sink = parent[source];
            flow.set_role(sink, MaxFlow::Role::sink);
            weight[source] = flow.solve(source);
            flow.set_role(sink, MaxFlow::Role::inner);
            bool holds_grandparent = false;
            for (int node : flow.source_side()) {
                if (node != source && parent[node] == sink)
                    parent[node] = source;
                holds_grandparent |= node == parent[sink];
            }
            // Without this swap the tree would give the right values but not the cuts.
            if (holds_grandparent) {
                parent[source] = parent[sink];
                parent[sink] = source;
                std::swap(weight[source], weight[sink]);
            }
        }
    }
    index_subtrees(forest);
    return forest;
}

} // namespace steinercut
