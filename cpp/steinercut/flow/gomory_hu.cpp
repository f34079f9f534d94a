#include "steinercut/flow/gomory_hu.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <utility>

namespace steinercut {

namespace {

void index_subtrees(CutForest &forest) {
    const int count = static_cast<int>(forest.parent.size());
    std::vector<Nodes> children(count);
    Nodes stack;
    for (int node = 0; node < count; ++node) {
        if (forest.parent[node] < 0)
            stack.push_back(node);
        else
            children[forest.parent[node]].push_back(node);
    }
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

/// Starts from a star in each component, and cuts each node off from its parent by one flow.
class Builder {
  public:
    Builder(const Graph &graph, Values capacity, double ceiling)
        : ceiling_(ceiling), flow_(graph, capacity), degree_(graph.node_count(), 0),
          waiting_(graph.node_count()), done_(graph.node_count(), 0) {
        forest_.parent.assign(graph.node_count(), -1);
        forest_.weight.assign(graph.node_count(), 0);
        for (int node = 0; node < graph.node_count(); ++node)
            for (Arc arc : graph.arcs(node))
                degree_[node] += std::max(capacity[arc.edge], 0.0);
        for (const Nodes &component : components_above(graph, capacity, 0).classes()) {
            const int root = component.front();
            done_[root] = 1;
            sinks_.push_back(root);
            for (int node : component)
                if (node != root) {
                    forest_.parent[node] = root;
                    waiting_[root].push_back(node);
                }
        }
    }

    CutForest build() {
        while (!sinks_.empty()) {
            const int sink = sinks_.back();
            sinks_.pop_back();
            cut_off_children(sink);
        }
        index_subtrees(forest_);
        return std::move(forest_);
    }

  private:
    // A child that sends its whole degree is joined to the sink more strongly than any later child,
    // of smaller degree, can be. So it serves those as a sink too, which keeps their flows local.
    // The same holds for one that reaches the ceiling, since no lighter cut parts it from the sink.
    void cut_off_children(int sink) {
        Nodes children = std::move(waiting_[sink]);
        Nodes extra_sinks{sink};
        std::ranges::stable_sort(children, std::greater{}, [&](int node) { return degree_[node]; });
        flow_.set_role(sink, MaxFlow::Role::sink);
        for (int source : children) {
            if (forest_.parent[source] != sink)
                continue;
            const double whole = std::min(degree_[source] * (1 - tolerances::rounding), ceiling_);
            done_[source] = 1;
            forest_.weight[source] = flow_.solve(source, whole);
            if (forest_.weight[source] < whole) {
                adopt_side(source, sink);
            } else {
                flow_.set_role(source, MaxFlow::Role::sink);
                extra_sinks.push_back(source);
            }
        }
        for (int node : extra_sinks)
            flow_.set_role(node, MaxFlow::Role::inner);
    }

    /// Hangs the sink's children that lie on the source's side of the last cut below the source.
    void adopt_side(int source, int sink) {
        auto &parent = forest_.parent;
        bool holds_grandparent = false;
        for (int node : flow_.source_side()) {
            if (node != source && parent[node] == sink) {
                parent[node] = source;
                if (!done_[node])
                    waiting_[source].push_back(node);
            }
            holds_grandparent |= node == parent[sink];
        }
        // Without this swap the tree would give the right values but not the cuts.
        if (holds_grandparent) {
            parent[source] = std::exchange(parent[sink], source);
            std::swap(forest_.weight[source], forest_.weight[sink]);
        }
        sinks_.push_back(source);
    }

    double ceiling_;
    MaxFlow flow_;
    CutForest forest_;
    std::vector<double> degree_;
    /// For each node, children that have not been cut off yet. Some may have moved on since.
    std::vector<Nodes> waiting_;
    /// Whether a node has had its flow.
    Flags done_;
    Nodes sinks_;
};

} // namespace

CutForest gomory_hu(const Graph &graph, Values capacity, double ceiling) {
    require_per_edge(graph, capacity);
    return Builder(graph, capacity, ceiling).build();
}

} // namespace steinercut
