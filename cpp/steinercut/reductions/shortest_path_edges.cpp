#include "steinercut/reductions/shortest_path_edges.hpp"

#include "steinercut/tolerances.hpp"

#include <queue>
#include <tuple>

namespace steinercut {

namespace {

// A shortest path through a third terminal is two shortest paths, so only direct ones are
// followed. The search ends when every path it could extend has passed a terminal.
class DirectPaths {
  public:
    explicit DirectPaths(const Network &network)
        : network_(network), label_(network.graph.node_count(), unseen),
          traced_(network.graph.node_count(), 0) {}

    /// Flags the edges of all direct shortest paths from the source to other terminals.
    void mark_from(int source, Flags &used) {
        Nodes stack = search(source);
        while (!stack.empty()) {
            const int node = stack.back();
            stack.pop_back();
            for (auto [before, edge] : network_.graph.arcs(node)) {
                auto [distance, blocked] = label_[before];
                const bool direct = !blocked && (before == source || !network_.terminal[before]);
                // The slack keeps paths that tie but for rounding.
                const double longest = label_[node].first * (1 + tolerances::rounding);
                if (!direct || distance + network_.cost[edge] > longest)
                    continue;
                used[edge] = 1;
                if (before != source && !traced_[before]) {
                    traced_[before] = 1;
                    stack.push_back(before);
                }
            }
        }
        for (int node : touched_) {
            label_[node] = unseen;
            traced_[node] = 0;
        }
        touched_.clear();
    }

  private:
    /// A distance, and whether every path of that length passes another terminal.
    using Label = std::pair<double, bool>;
    static constexpr Label unseen{infinity, true};
    static bool is_blocked(Label label) { return label.second; }

    /// Labels the nodes around the source, and returns the terminals that a direct path reaches.
    Nodes search(int source) {
        using Entry = std::pair<Label, int>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
        int direct_entries = 0;
        const auto offer = [&](int node, Label label) {
            if (label >= label_[node])
                return;
            if (label_[node] == unseen)
                touched_.push_back(node);
            label_[node] = label;
            heap.push({label, node});
            if (!is_blocked(label))
                ++direct_entries;
        };
        Nodes reached;
        offer(source, {0, false});
        while (direct_entries > 0) {
            const auto [label, node] = heap.top();
            heap.pop();
            if (!is_blocked(label))
                --direct_entries;
            if (label != label_[node])
                continue;
            const bool at_terminal = node != source && network_.terminal[node];
            if (at_terminal && !is_blocked(label))
                reached.push_back(node);
            for (auto [next, edge] : network_.graph.arcs(node))
                offer(next, {label.first + network_.cost[edge], is_blocked(label) || at_terminal});
        }
        return reached;
    }

    const Network &network_;
    std::vector<Label> label_;
    Flags traced_;
    Nodes touched_;
};

} // namespace

SimpleNetwork keep_shortest_path_edges(const Network &network, const Deadline &deadline) {
    Flags used(network.graph.edge_count(), 0);
    DirectPaths paths(network);
    for (int source : members_of(network.terminal)) {
        if (deadline.expired()) {
            used.assign(used.size(), 1);
            break;
        }
        paths.mark_from(source, used);
    }
    std::vector<CostedEdge> edges;
    for (int edge : members_of(used))
        edges.push_back(
            {network.graph.edge(edge).tail, network.graph.edge(edge).head, network.cost[edge]});
    return Extractor(network.terminal, network.original).whole(std::move(edges));
}

} // namespace steinercut
