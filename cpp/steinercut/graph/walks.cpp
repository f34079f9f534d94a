#include "steinercut/graph/walks.hpp"

#include <stdexcept>

namespace steinercut {

Walk euler_walk(const Graph &graph, std::vector<int> times, int start) {
    Walk walk;
    std::vector<int> scanned(graph.node_count(), 0);
    std::vector<Arc> stack{{start, -1}};
    while (!stack.empty()) {
        const auto [node, entered_by] = stack.back();
        const auto arcs = graph.arcs(node);
        int &next = scanned[node];
        while (next < std::ssize(arcs) && times[arcs[next].edge] <= 0)
            ++next;
        if (next < std::ssize(arcs)) {
            --times[arcs[next].edge];
            stack.push_back(arcs[next]);
            continue;
        }
        const int expected =
            walk.nodes.empty() ? start : graph.edge(walk.edges.back()).other(walk.nodes.back());
        if (node != expected)
            throw std::invalid_argument("a node has odd degree");
        walk.nodes.push_back(node);
        if (entered_by >= 0)
            walk.edges.push_back(entered_by);
        stack.pop_back();
    }
    return walk;
}

} // namespace steinercut
