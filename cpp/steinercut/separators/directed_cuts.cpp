#include "steinercut/separators/directed_cuts.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/checked.hpp"

namespace steinercut {

Cuts directed_cuts(const Graph &graph, Values value, const Flags &terminal, const Flags &root,
                   double tolerance) {
    require_per_edge(graph, value);
    require_per_node(graph, terminal, root);
    MaxFlow flow(graph, value, true);
    for (int node : members_of(root))
        flow.set_role(node, MaxFlow::Role::sink);
    Cuts cuts;
    for (int source : members_of(terminal)) {
        if (root[source])
            continue;
        if (const double sent = flow.solve(source, 1 - tolerance); sent < 1 - tolerance) {
            Cut &cut = cuts.emplace_back(Cut{{}, 1, 1 - sent, flow.source_side()});
            const Flags inside = flags_of(graph.node_count(), cut.nodes);
            for (int node : cut.nodes)
                for (auto [next, edge] : graph.arcs(node))
                    if (!inside[next] && graph.edge(edge).tail == node)
                        cut.terms.push_back({edge, 1});
        }
        // The best set around this terminal is known, so later ones may end at it.
        flow.set_role(source, MaxFlow::Role::sink);
    }
    return cuts;
}

} // namespace steinercut
