#pragma once

#include "steinercut/graph/graph.hpp"

#include <algorithm>

namespace steinercut {

/// A set of nodes that knows the weight of its boundary, and how strongly each node is tied to it.
/// A change takes time proportional to the node's degree. The graph must outlive it.
class GrowingSet {
  public:
    GrowingSet(const Graph &graph, Values weight)
        : graph_(graph), weight_(weight), degree_(graph.node_count()), tie_(degree_.size()),
          inside_(degree_.size()), is_near_(degree_.size()) {
        for (int node = 0; node < graph.node_count(); ++node)
            for (Arc arc : graph.arcs(node))
                degree_[node] += weight[arc.edge];
    }

    const Nodes &nodes() const { return nodes_; }
    /// Each node that has been in the set or tied to it since it was cleared.
    const Nodes &near() const { return near_; }
    bool contains(int node) const { return inside_[node]; }
    double crossings() const { return crossings_; }
    /// What the boundary gains if the node changes sides.
    double change(int node) const {
        const double on_adding = degree_[node] - 2 * tie_[node];
        return inside_[node] ? -on_adding : on_adding;
    }

    /// The node outside whose adding leaves the lightest boundary, of those that are tied to the
    /// set and not barred; or -1.
    int closest(const Flags &barred) const {
        int best = -1;
        for (int node : near_)
            if (!inside_[node] && !barred[node] && (best < 0 || change(node) < change(best)))
                best = node;
        return best;
    }

    void add(int node) {
        nodes_.push_back(node);
        move(node, 1);
    }
    void remove(int node) {
        std::erase(nodes_, node);
        move(node, -1);
    }
    void clear() {
        for (int node : near_) {
            tie_[node] = 0;
            inside_[node] = false;
            is_near_[node] = false;
        }
        near_.clear();
        nodes_.clear();
        crossings_ = 0;
    }

  private:
    void note(int node) {
        if (!is_near_[node])
            near_.push_back(node);
        is_near_[node] = true;
    }
    void move(int node, int sign) {
        crossings_ += change(node);
        inside_[node] = sign > 0;
        note(node);
        for (auto [next, edge] : graph_.arcs(node))
            if (weight_[edge] > 0) {
                tie_[next] += sign * weight_[edge];
                note(next);
            }
    }

    const Graph &graph_;
    Values weight_;
    std::vector<double> degree_, tie_;
    Flags inside_, is_near_;
    Nodes nodes_, near_;
    double crossings_ = 0;
};

} // namespace steinercut
