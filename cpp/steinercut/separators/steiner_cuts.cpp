#include "steinercut/separators/steiner_cuts.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/partition.hpp"

#include <algorithm>
#include <array>

namespace steinercut {

namespace {

std::vector<double> traversals(Values x, Values y) {
    std::vector<double> total(x.size());
    std::transform(x.begin(), x.end(), y.begin(), total.begin(), std::plus{});
    return total;
}

MaxFlow flow_to_terminals(const Graph &graph, Values capacity, const Flags &terminal) {
    MaxFlow flow(graph, capacity);
    for (int node : members_of(terminal))
        flow.set_role(node, MaxFlow::Role::sink);
    return flow;
}

void offer_steiner_set(const Nodes &set, Boundary &boundary, Values x, Values total,
                       double tolerance, Cuts &cuts) {
    const auto inner = boundary.within(set);
    if (inner.empty())
        return;
    const int most_used = *std::ranges::max_element(inner, {}, [&](int edge) { return x[edge]; });
    const auto crossing = boundary.crossing(set);
    Cut cut;
    cut.violation = 2 * x[most_used] - sum_over(crossing, total);
    if (cut.violation <= tolerance)
        return;
    cut.add(crossing, 1);
    cut.add(crossing, 1, static_cast<int>(x.size()));
    cut.terms.push_back({most_used, -2});
    cut.nodes = set;
    cuts.push_back(std::move(cut));
}

void offer_dead_end(Nodes set, int entry, const std::vector<int> &exits, Values x, double tolerance,
                    Cuts &cuts) {
    Cut cut;
    cut.violation = x[entry] - sum_over(exits, x);
    if (cut.violation <= tolerance)
        return;
    cut.add(exits, 1);
    cut.terms.push_back({entry, -1});
    cut.nodes = std::move(set);
    cuts.push_back(std::move(cut));
}

} // namespace

Cuts steiner_component_cuts(const Graph &graph, Values x, Values y, const Flags &terminal,
                            double threshold, double tolerance) {
    require_per_edge(graph, x, y);
    require_per_node(graph, terminal);
    Cuts cuts;
    Boundary boundary(graph);
    const auto total = traversals(x, y);
    for (const Nodes &set : components_above(graph, total, threshold).classes())
        if (set.size() > 1 && std::ranges::none_of(set, [&](int node) { return terminal[node]; }))
            offer_steiner_set(set, boundary, x, total, tolerance, cuts);
    return cuts;
}

Cuts steiner_set_cuts(const Graph &graph, Values x, Values y, const Flags &terminal,
                      double tolerance) {
    require_per_edge(graph, x, y);
    require_per_node(graph, terminal);
    Cuts cuts;
    Boundary boundary(graph);
    const auto total = traversals(x, y);
    MaxFlow flow = flow_to_terminals(graph, total, terminal);
    for (int edge = 0; edge < graph.edge_count(); ++edge) {
        auto [tail, head] = graph.edge(edge);
        const double enough = 2 * x[edge] - tolerance;
        if (tail != head && !terminal[tail] && !terminal[head] && enough > 0 &&
            flow.solve(std::array{tail, head}, enough) < enough)
            offer_steiner_set(flow.source_side(), boundary, x, total, tolerance, cuts);
    }
    return cuts;
}

Cuts dead_end_cuts(const Graph &graph, Values x, const Flags &terminal, double tolerance) {
    require_per_edge(graph, x);
    require_per_node(graph, terminal);
    Cuts cuts;
    for (int node = 0; node < graph.node_count(); ++node) {
        if (terminal[node] || graph.degree(node) == 0)
            continue;
        std::vector<int> exits;
        for (Arc arc : graph.arcs(node))
            exits.push_back(arc.edge);
        // Only the most used edge can outweigh all the others.
        const int entry = *std::ranges::max_element(exits, {}, [&](int edge) { return x[edge]; });
        std::erase(exits, entry);
        offer_dead_end({node}, entry, exits, x, tolerance, cuts);
    }
    return cuts;
}

Cuts dead_end_set_cuts(const Graph &graph, Values x, const Flags &terminal, double tolerance) {
    require_per_edge(graph, x);
    require_per_node(graph, terminal);
    Cuts cuts;
    Boundary boundary(graph);
    MaxFlow flow = flow_to_terminals(graph, x, terminal);
    for (int gate = 0; gate < graph.node_count(); ++gate) {
        const MaxFlow::Role role = flow.role(gate);
        flow.set_role(gate, MaxFlow::Role::removed);
        for (auto [inner, entry] : graph.arcs(gate)) {
            const double enough = x[entry] - tolerance;
            if (terminal[inner] || enough <= 0 || flow.solve(inner, enough) >= enough)
                continue;
            auto exits = boundary.crossing(flow.source_side());
            std::erase_if(exits, [&](int edge) {
                return graph.edge(edge).tail == gate || graph.edge(edge).head == gate;
            });
            offer_dead_end(flow.source_side(), entry, exits, x, tolerance, cuts);
        }
        flow.set_role(gate, role);
    }
    return cuts;
}

} // namespace steinercut
