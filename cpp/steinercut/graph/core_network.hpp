#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/dijkstra.hpp"

namespace steinercut {

/// A much smaller network with the same distances between some nodes, for many searches.
///
/// Other nodes of low degree are replaced by links between their neighbours, and a link goes when
/// two others make a shorter way. Each step keeps all distances between the nodes that remain.
/// Loops, parallel edges and zero costs are fine.
class CoreNetwork {
  public:
    /// It shrinks as far as pays for one search from each kept node, or until the deadline.
    CoreNetwork(const Graph &graph, Values cost, Way way, const Flags &kept,
                const Deadline &deadline);

    int node_count() const { return static_cast<int>(first_.size()) - 1; }
    /// The number here of a node that was kept.
    int number(int node) const { return number_[node]; }

    /// The links as arcs from tail to head, in the order of `lengths`.
    Graph graph() const;
    const std::vector<double> &lengths() const { return lengths_; }

    /// Settles nodes in order of their distance from `source` until `done(node)`.
    template <class Done> void search_from(int source, Dijkstra &search, Done done) const {
        search.start(source);
        for (int node = search.settle(); node >= 0 && !done(node); node = search.settle()) {
            const double here = search.distance(node);
            for (int link = first_[node]; link < first_[node + 1]; ++link)
                search.offer(heads_[link], here + lengths_[link], {node, link});
        }
    }

  private:
    Nodes number_, heads_;
    std::vector<int> first_;
    std::vector<double> lengths_;
};

} // namespace steinercut
