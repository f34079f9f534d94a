#pragma once

#include "steinercut/graph/dijkstra.hpp"

#include <memory>
#include <unordered_map>

namespace steinercut {

/// The streets on which the arcs of a cycle are shortest paths. A copy serves another thread.
///
/// Paths only guide the search for cuts, so a map that fits the arcs badly cannot make a cut false.
class StreetMap {
  public:
    struct Streets {
        Graph graph;
        std::vector<double> cost;
        Way way;
        /// Nodes with the same spot count as one, as the nodes of a junction with turns do.
        Nodes spot;
        /// For each node of the cycle, where its arcs leave and enter. Both have the same spot.
        Nodes exits, entries;
    };

    struct Step {
        int to;
        double length;
    };

    /// Throws std::invalid_argument if the streets are not as described.
    explicit StreetMap(Streets streets);

    int stop_count() const { return static_cast<int>(streets_->exits.size()); }
    int spot_count() const { return streets_->graph.node_count(); }
    int spot_of_stop(int stop) const { return streets_->spot[streets_->exits[stop]]; }
    /// The way from the tail's spot to the head's. No step stays at one spot.
    const std::vector<Step> &path(int tail, int head);

  private:
    std::vector<Step> find_path(int source, int target);

    std::shared_ptr<const Streets> streets_;
    Dijkstra search_;
    std::unordered_map<std::int64_t, std::vector<Step>> paths_;
    std::size_t stored_steps_ = 0;
};

} // namespace steinercut
