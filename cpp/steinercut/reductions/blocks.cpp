#include "steinercut/reductions/blocks.hpp"

#include <algorithm>
#include <stdexcept>

namespace steinercut {

// The search starts from a terminal, so a block is needed if a terminal lies below it.
std::vector<SimpleNetwork> split_into_blocks(const Network &network) {
    const Graph &graph = network.graph;
    Flags terminal = network.terminal;
    const auto first = std::ranges::find(terminal, 1);
    if (first == terminal.end())
        return {};

    struct Frame {
        int node, entered_by, next_arc;
        std::size_t edges_before;
        bool terminal_below;
    };
    const int root = static_cast<int>(first - terminal.begin());
    std::vector<int> depth(graph.node_count(), -1);
    // The least depth that one edge from a node's subtree leads to.
    std::vector<int> low(graph.node_count(), 0);
    std::vector<Frame> stack{{root, -1, 0, 0, true}};
    std::vector<CostedEdge> open_edges;
    std::vector<std::vector<CostedEdge>> needed;
    depth[root] = 0;
    while (!stack.empty()) {
        Frame &frame = stack.back();
        const int node = frame.node;
        if (frame.next_arc < graph.degree(node)) {
            auto [next, edge] = graph.arcs(node)[frame.next_arc++];
            if (edge == frame.entered_by || depth[next] > depth[node])
                continue;
            open_edges.push_back({node, next, network.cost[edge]});
            if (depth[next] >= 0) {
                low[node] = std::min(low[node], depth[next]);
            } else {
                depth[next] = depth[node] + 1;
                low[next] = depth[next];
                stack.push_back({next, edge, 0, open_edges.size() - 1, terminal[next] != 0});
            }
            continue;
        }
        const Frame done = frame;
        stack.pop_back();
        if (stack.empty())
            break;
        const int parent = stack.back().node;
        stack.back().terminal_below |= done.terminal_below;
        low[parent] = std::min(low[parent], low[node]);
        if (low[node] < depth[parent])
            continue;
        // Nothing below leads past the parent, so the edges opened since make a block.
        if (done.terminal_below) {
            terminal[parent] = 1;
            needed.emplace_back(open_edges.begin() + done.edges_before, open_edges.end());
        }
        open_edges.resize(done.edges_before);
    }

    for (int node : members_of(network.terminal))
        if (depth[node] < 0)
            throw std::invalid_argument("the terminals are not connected");

    Extractor extractor(terminal, network.original);
    std::vector<SimpleNetwork> blocks;
    for (auto &edges : needed)
        blocks.push_back(extractor.part(std::move(edges)));
    return blocks;
}

} // namespace steinercut
