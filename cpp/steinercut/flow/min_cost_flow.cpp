#include "steinercut/flow/min_cost_flow.hpp"

#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/dijkstra.hpp"

#include <stdexcept>

namespace steinercut {

namespace {

class Circulation {
  public:
    Circulation(const Graph &graph, Values cost, const std::vector<int> &least)
        : times(least), surplus(graph.node_count(), 0), graph_(graph), cost_(cost), least_(least),
          potential_(graph.node_count(), 0), search_(graph.node_count()) {
        for (int edge = 0; edge < graph.edge_count(); ++edge) {
            surplus[graph.edge(edge).head] += least[edge];
            surplus[graph.edge(edge).tail] -= least[edge];
        }
    }

    void send_one_unit(int source) {
        const int sink = nearest_shortage(source);
        // Potentials keep every usable step at a reduced cost of zero or more.
        for (int node : settled_)
            potential_[node] += search_.distance(node) - search_.distance(sink);
        for (int node = sink; node != source; node = search_.via(node).node) {
            const int edge = search_.via(node).edge;
            times[edge] += graph_.edge(edge).head == node ? 1 : -1;
        }
        --surplus[source];
        ++surplus[sink];
    }

    std::vector<int> times;
    /// How much more often each node is entered than left.
    std::vector<int> surplus;

  private:
    int nearest_shortage(int source) {
        settled_.clear();
        search_.start(source);
        for (int node = search_.settle(); node >= 0; node = search_.settle()) {
            if (surplus[node] < 0)
                return node;
            settled_.push_back(node);
            for (auto [next, edge] : graph_.arcs(node)) {
                const bool forwards = graph_.edge(edge).tail == node;
                if (!forwards && times[edge] == least_[edge])
                    continue;
                const double length = forwards ? cost_[edge] : -cost_[edge];
                const double reduced = std::max(length + potential_[node] - potential_[next], 0.0);
                search_.offer(next, search_.distance(node) + reduced, {node, edge});
            }
        }
        throw std::invalid_argument("an edge that must be crossed is on no cycle");
    }

    const Graph &graph_;
    Values cost_;
    const std::vector<int> &least_;
    std::vector<double> potential_;
    Dijkstra search_;
    Nodes settled_;
};

} // namespace

std::vector<int> cheapest_circulation(const Graph &graph, Values cost,
                                      const std::vector<int> &least, const Deadline &deadline) {
    require_per_edge(graph, cost, least);
    Circulation flow(graph, cost, least);
    for (int node = 0; node < graph.node_count(); ++node) {
        while (flow.surplus[node] > 0) {
            deadline.throw_if_expired();
            flow.send_one_unit(node);
        }
    }
    return std::move(flow.times);
}

} // namespace steinercut
