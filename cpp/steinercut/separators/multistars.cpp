#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/boundary.hpp"
#include "steinercut/separators/load_classes.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace steinercut {

Cuts multistar_cuts(const Graph &graph, Values value, const Loads &loads, double tolerance) {
    require_fitting(graph, value, loads);
    const auto share = [&](int node) {
        return loads.depot[node] ? 0 : 2 * loads.node[node] / loads.capacity;
    };
    // A cut around the source and S weighs the row's slack, plus the shares of all customers.
    const int source = graph.node_count();
    std::vector<Edge> arcs;
    std::vector<double> room;
    for (int node = 0; node < source; ++node) {
        arcs.push_back({source, node});
        room.push_back(share(node));
        for (auto [next, edge] : graph.arcs(node))
            if (value[edge] > 0) {
                arcs.push_back({node, next});
                room.push_back(value[edge] * (1 - share(next)));
            }
    }
    MaxFlow flow(Graph(source + 1, std::move(arcs)), room, true);
    for (int depot : members_of(loads.depot))
        flow.set_role(depot, MaxFlow::Role::sink);
    std::set<Nodes> sets;
    for (int node : complement_of(source, members_of(loads.depot))) {
        flow.solve(std::array{source, node});
        Nodes side = flow.source_side();
        std::erase(side, source);
        std::ranges::sort(side);
        sets.insert(std::move(side));
    }
    Boundary boundary(graph);
    Cuts cuts;
    for (const Nodes &set : sets) {
        const Flags inside = flags_of(source, set);
        Cut cut;
        for (int node : set)
            cut.rhs += share(node);
        for (int edge : boundary.crossing(set)) {
            const auto [tail, head] = graph.edge(edge);
            cut.terms.push_back({edge, 1 - share(inside[tail] ? head : tail)});
        }
        cut.violation = -cut.slack(value);
        cut.nodes = set;
        if (cut.violation > tolerance)
            cuts.push_back(std::move(cut));
    }
    return cuts;
}

} // namespace steinercut
