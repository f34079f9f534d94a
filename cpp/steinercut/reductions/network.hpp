#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// A network with the nodes a tour must visit. It may have loops, parallel edges, costs of zero and
/// nodes without edges. `original[v]` is v's number before any reduction.
struct Network {
    /// Throws std::invalid_argument if a cost is negative or a length does not fit the graph.
    Network(Graph streets, std::vector<double> edge_cost, Flags is_terminal);

    Graph graph;
    std::vector<double> cost;
    Flags terminal;
    Nodes original;
};

/// A network without loops or parallel edges. Only an `Extractor` makes one.
class SimpleNetwork : public Network {
    friend class Extractor;
    explicit SimpleNetwork(Network network) : Network(std::move(network)) {}
};

struct CostedEdge {
    int tail;
    int head;
    double cost;
};

/// Builds networks from edges between the nodes of a larger one. It drops loops, and all but a
/// cheapest of parallel edges, which can stand in for the others.
class Extractor {
  public:
    Extractor(const Flags &terminal, const Nodes &original)
        : terminal_(terminal), original_(original), local_(terminal.size(), -1) {}

    /// The edges and their ends, in time that depends on those edges alone.
    SimpleNetwork part(std::vector<CostedEdge> edges) { return extract(std::move(edges), {}); }
    /// The edges, their ends, and every terminal, even one that is left without an edge.
    SimpleNetwork whole(std::vector<CostedEdge> edges) {
        return extract(std::move(edges), members_of(terminal_));
    }

  private:
    SimpleNetwork extract(std::vector<CostedEdge> edges, const Nodes &kept);

    const Flags &terminal_;
    const Nodes &original_;
    Nodes local_;
};

/// The network with the same terminals and distances, and no loops or parallel edges.
SimpleNetwork simplified(const Network &network);

} // namespace steinercut
