#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// A network with the nodes a tour must visit. `original[v]` is v's number before any reduction.
struct Network {
    Graph graph;
    std::vector<double> cost;
    Flags terminal;
    Nodes original;
};

struct CostedEdge {
    int tail;
    int head;
    double cost;
};

/// Builds networks from edges between the nodes of a larger one, in time linear in those edges.
class Extractor {
  public:
    Extractor(const Flags &terminal, const Nodes &original)
        : terminal_(terminal), original_(original), local_(terminal.size(), -1) {}

    /// Drops loops, and all but a cheapest of parallel edges, which can stand in for the others.
    Network extract(std::vector<CostedEdge> edges);

  private:
    const Flags &terminal_;
    const Nodes &original_;
    Nodes local_;
};

} // namespace steinercut
