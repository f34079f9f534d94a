#include "steinercut/separators/precedence_cuts.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/graph/checked.hpp"

namespace steinercut {

namespace {
/// For each node, those that a chain of pairs leads to.
std::vector<Flags> followers(int node_count, std::span<const Edge> pairs) {
    std::vector<Nodes> next(node_count);
    for (const Edge &pair : pairs)
        next[pair.tail].push_back(pair.head);
    std::vector<Flags> follows(node_count, Flags(node_count));
    for (int first = 0; first < node_count; ++first) {
        Nodes reached{first};
        for (std::size_t at = 0; at < reached.size(); ++at)
            for (int node : next[reached[at]])
                if (!follows[first][node]) {
                    follows[first][node] = true;
                    reached.push_back(node);
                }
        require(!follows[first][first], "the pairs form a cycle");
    }
    return follows;
}

class PathFinder {
  public:
    PathFinder(const Graph &graph, Values value, double tolerance)
        : graph_(graph), flow_(graph, value, true), threshold_(1 - tolerance) {}

    Cuts cuts;

    /// Adds a cut unless a whole unit can flow from the one node to the other.
    template <class IsBarred> void require_path(int from, int to, IsBarred is_barred) {
        using Role = MaxFlow::Role;
        for (int node = 0; node < graph_.node_count(); ++node)
            flow_.set_role(node, is_barred(node) ? Role::removed : Role::inner);
        flow_.set_role(to, Role::sink);
        const double sent = flow_.solve(from, threshold_);
        if (sent >= threshold_)
            return;
        Cut cut{{}, 1, 1 - sent, flow_.source_side()};
        Flags is_inside(graph_.node_count());
        for (int node : cut.nodes)
            is_inside[node] = true;
        for (int arc = 0; arc < graph_.edge_count(); ++arc) {
            const auto [tail, head] = graph_.edge(arc);
            if (is_inside[tail] && !is_inside[head] && flow_.role(head) != Role::removed)
                cut.terms.push_back({arc, 1});
        }
        cuts.push_back(std::move(cut));
    }

  private:
    const Graph &graph_;
    MaxFlow flow_;
    double threshold_;
};
} // namespace

Cuts precedence_cuts(const Graph &graph, Values value, int depot, std::span<const Edge> pairs,
                     double tolerance) {
    require_per_edge(graph, value);
    const int count = graph.node_count();
    const auto is_customer = [&](int node) { return 0 <= node && node < count && node != depot; };
    require(0 <= depot && depot < count, "the depot is out of range");
    for (const Edge &pair : pairs)
        require(is_customer(pair.tail) && is_customer(pair.head),
                "a pair holds the depot, or a node that is out of range");
    const std::vector<Flags> follows = followers(count, pairs);
    PathFinder finder(graph, value, tolerance);
    for (int node = 0; node < count; ++node) {
        if (node == depot)
            continue;
        finder.require_path(node, depot, [&](int other) { return follows[other][node]; });
        finder.require_path(depot, node, [&](int other) { return follows[node][other]; });
    }
    for (const Edge &pair : pairs)
        finder.require_path(pair.tail, pair.head, [&](int other) {
            return other == depot || follows[other][pair.tail] || follows[pair.head][other];
        });
    return std::move(finder.cuts);
}

} // namespace steinercut
