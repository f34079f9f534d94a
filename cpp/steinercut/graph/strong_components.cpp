#include "steinercut/graph/strong_components.hpp"

namespace steinercut {

namespace {

/// The nodes in the order in which a depth-first search along the edges is done with them.
Nodes finishing_order(const Graph &graph) {
    std::vector<int> scanned(graph.node_count(), 0);
    Flags seen(graph.node_count(), 0);
    Nodes finished;
    Nodes path;
    for (int root = 0; root < graph.node_count(); ++root) {
        if (seen[root])
            continue;
        seen[root] = 1;
        path.push_back(root);
        while (!path.empty()) {
            const int node = path.back();
            if (scanned[node] == graph.degree(node)) {
                finished.push_back(node);
                path.pop_back();
                continue;
            }
            const auto [next, edge] = graph.arcs(node)[scanned[node]++];
            if (graph.edge(edge).tail == node && !seen[next]) {
                seen[next] = 1;
                path.push_back(next);
            }
        }
    }
    return finished;
}

} // namespace

std::vector<int> strong_components(const Graph &graph) {
    const Nodes finished = finishing_order(graph);
    std::vector<int> component(graph.node_count(), -1);
    int count = 0;
    for (int root : Nodes(finished.rbegin(), finished.rend())) {
        if (component[root] >= 0)
            continue;
        component[root] = count;
        for (Nodes pending{root}; !pending.empty();) {
            const int node = pending.back();
            pending.pop_back();
            for (auto [before, edge] : graph.arcs(node))
                if (graph.edge(edge).head == node && component[before] < 0) {
                    component[before] = count;
                    pending.push_back(before);
                }
        }
        ++count;
    }
    return component;
}

} // namespace steinercut
