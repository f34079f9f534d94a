#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// Dinic's algorithm from a set of sources to the nodes marked as sinks. The workspace is reused,
/// and a flow costs only the part of the graph it explores. One object serves one thread.
/// O(n^2 m) at worst. Loops and parallel edges are fine.
class MaxFlow {
  public:
    enum class Role : std::uint8_t { inner, sink, removed };

    /// Capacities at or below zero count as zero.
    MaxFlow(const Graph &graph, Values capacity, bool directed = false);

    int node_count() const { return static_cast<int>(role_.size()); }
    void set_role(int node, Role role) { role_[node] = role; }
    Role role(int node) const { return role_[node]; }

    /// The maximum flow, or some value of at least `threshold` once that much is sent.
    /// The sources must be inner nodes.
    double solve(std::span<const int> sources, double threshold = infinity);
    double solve(int source, double threshold = infinity) { return solve({&source, 1}, threshold); }

    /// Keeps the last flow and returns how much more these sources can send.
    double resume(std::span<const int> sources, double threshold = infinity);

    /// After a flow that stayed below its threshold: the smallest source side of a minimum cut.
    const Nodes &source_side() const { return reached_; }
    /// Likewise the smallest sink side. Takes time linear in the graph.
    Nodes sink_side() const;

  private:
    struct Residual {
        int head;
        int reverse;
        double capacity;
    };

    /// Numbers the nodes by their distance from the sources. False if no sink can be reached.
    bool build_levels(std::span<const int> sources);
    /// Sends flow along one shortest path, and returns how much; zero if none is left.
    double augment_to(int sink);

    std::vector<int> first_;
    std::vector<Residual> arcs_;
    std::vector<double> initial_;
    std::vector<Role> role_;
    std::vector<int> level_;
    /// Each node's first arc that may still lead a level down.
    std::vector<int> current_;
    /// The arcs to reset before the next flow.
    std::vector<int> changed_;
    std::vector<int> path_;
    Nodes reached_, reached_sinks_;
};

} // namespace steinercut
