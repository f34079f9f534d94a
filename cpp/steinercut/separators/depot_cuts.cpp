#include "steinercut/separators/depot_cuts.hpp"

#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/checked.hpp"
#include "steinercut/graph/partition.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace steinercut {

namespace {

/// What one depot adds to the inequality if it belongs to D', with the best odd set of its edges.
Cut odd_edges_at(const std::vector<int> &edges, Values point, const DepotColumns &columns) {
    const auto once = [&](int edge) { return point[edge] - point[columns.second(edge)]; };
    // An edge adds 1 - once to the slack if it is in the set, and once if not. Each takes the
    // lesser; if the set comes out even, the edge that minds least switches.
    const auto prefers_set = [&](int edge) { return once(edge) > 0.5; };
    const auto reluctance = [&](int edge) { return std::abs(once(edge) - 0.5); };
    const bool odd = std::ranges::count_if(edges, prefers_set) % 2 == 1;
    const int switched = odd ? -1 : *std::ranges::min_element(edges, {}, reluctance);
    Cut part;
    for (int edge : edges) {
        const bool in_set = edge == switched ? !prefers_set(edge) : prefers_set(edge);
        const double sign = in_set ? -1 : 1;
        part.terms.push_back({edge, sign});
        part.terms.push_back({columns.second(edge), -sign});
        if (in_set)
            part.rhs -= 1;
    }
    return part;
}

/// What one depot adds to the inequality: as a member of D' or outside it, whichever is less.
Cut depot_part(int depot, const std::vector<int> &edges, Values point, const DepotColumns &columns,
               bool located) {
    Cut chosen = odd_edges_at(edges, point, columns);
    Cut left_out;
    if (located) {
        for (const Term &term : std::vector(chosen.terms)) {
            const bool in_set = term.column < columns.graph.edge_count() && term.coefficient < 0;
            if (in_set)
                chosen.terms.push_back({columns.passing(term.column, depot), 1});
        }
        chosen.terms.push_back({columns.open(depot), -1});
        for (int edge : edges)
            left_out.terms.push_back({columns.passing(edge, depot), 1});
    } else {
        chosen.rhs += 1;
    }
    return chosen.slack(point) < left_out.slack(point) ? chosen : left_out;
}

} // namespace

// An open site is a trip from a new root and back, which makes these plain connectivity cuts.
Cuts location_cuts(const Graph &graph, Values value, Values open, const Flags &site,
                   const Flags &customer, std::optional<double> threshold, double tolerance) {
    require_per_edge(graph, value);
    require_per_node(graph, open, site, customer);
    const int root = graph.node_count();
    std::vector<Edge> edges = graph.edges();
    std::vector<double> values(value.begin(), value.end());
    const Nodes sites = members_of(site);
    for (int node : sites) {
        edges.push_back({root, node});
        values.push_back(2 * open[node]);
    }
    Demands demands{terminal_demands(customer).demand, flags_of(root + 1, {&root, 1})};
    demands.demand.push_back(0);
    Cuts cuts = separate_connectivity(Graph(root + 1, std::move(edges)), values, demands, threshold,
                                      tolerance);
    for (Cut &cut : cuts)
        for (Term &term : cut.terms)
            if (const int index = term.column - graph.edge_count(); index >= 0)
                term = {graph.edge_count() + sites[index], 2};
    return cuts;
}

Cuts return_to_depot_cuts(const Graph &graph, Values point, const Flags &depot, bool located,
                          double threshold, double tolerance) {
    require_per_node(graph, depot);
    require(std::ssize(point) == DepotColumns(graph).count(located),
            "expected one value per column");
    const DepotColumns columns(graph);
    const auto joins = [&](int edge) {
        return !depot[graph.edge(edge).tail] && !depot[graph.edge(edge).head] &&
               point[edge] + point[columns.second(edge)] > threshold;
    };
    Boundary boundary(graph);
    Cuts cuts;
    for (Nodes &set : components(graph, joins).classes()) {
        if (depot[set.front()])
            continue;
        Cut cut;
        std::map<int, std::vector<int>> at_depot;
        for (int edge : boundary.crossing(set)) {
            auto [u, v] = graph.edge(edge);
            if (depot[u] || depot[v])
                at_depot[depot[u] ? u : v].push_back(edge);
            else
                cut.terms.insert(cut.terms.end(),
                                 {{edge, 1}, {columns.second(edge), located ? -1.0 : 1.0}});
        }
        for (const auto &[node, edges] : at_depot) {
            const Cut part = depot_part(node, edges, point, columns, located);
            cut.terms.insert(cut.terms.end(), part.terms.begin(), part.terms.end());
            cut.rhs += part.rhs;
        }
        cut.violation = -cut.slack(point);
        cut.nodes = std::move(set);
        if (cut.violation > tolerance)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

} // namespace steinercut
