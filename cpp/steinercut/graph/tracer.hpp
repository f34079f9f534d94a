#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/walks.hpp"

namespace steinercut {

struct Places {
    /// A node of each stop; none if there is no walk.
    Nodes nodes;
    double length = infinity;
};

/// Finds the cheapest walk through stops in a given order. Costs are zero or more.
class Tracer {
  public:
    static constexpr int everyone = -1;

    /// `owner` has for each node the only route that may come there, or `everyone`.
    /// `way` is either or forwards.
    Tracer(Graph graph, std::vector<double> cost, Way way, std::vector<int> owner);

    int node_count() const { return graph_.node_count(); }

    /// Chooses one of the places of each stop, so that the walk through them is cheapest.
    ///
    /// One search for each stop. It starts from all places of the stop before, each at the cost of
    /// getting there. After the deadline each search ends at the first place that it finds. That is
    /// far quicker for scattered places, but the walk may be dearer, or be missed where streets
    /// have traps.
    Places choose_places(const std::vector<Nodes> &stops, int route,
                         const Deadline &deadline) const;

    /// Joins consecutive nodes by shortest paths, one search each. Nodes may repeat. Throws
    /// std::invalid_argument if there is no path.
    Walk join(std::span<const int> nodes, int route) const;

  private:
    template <class Done> void explore(Dijkstra &search, Way way, int route, Done done) const;

    Graph graph_;
    std::vector<double> cost_;
    Way way_;
    std::vector<int> owner_;
};

} // namespace steinercut
