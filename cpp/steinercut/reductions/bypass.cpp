#include "steinercut/reductions/bypass.hpp"

#include "steinercut/graph/dijkstra.hpp"

namespace steinercut {

namespace {

/// A node of at most this degree lies on a chain, and gives way to at most one edge.
constexpr std::size_t chain_degree = 2;
/// A node of greater degree has too many pairs of neighbours to go without growth.
constexpr std::size_t widest_bypass = 8;
/// The links that a search may scan. One that gives up only leaves an edge that was not needed.
constexpr int search_budget = 120;
/// Dropping edges lets more nodes go, and the other way round; a third pass finds little.
constexpr int passes = 2;
constexpr std::size_t bypasses_per_clock_check = 1024;
constexpr int searches_per_clock_check = 256;

class Bypasser {
  public:
    explicit Bypasser(const SimpleNetwork &network)
        : terminal_(network.terminal), links_(terminal_.size()),
          search_(network.graph.node_count()) {
        for (int node = 0; node < network.graph.node_count(); ++node) {
            links_[node].reserve(network.graph.degree(node));
            for (auto [next, edge] : network.graph.arcs(node))
                links_[node].push_back({next, network.cost[edge]});
        }
    }

    /// Tries each Steiner node of degree at most `widest`, and again when a neighbour goes.
    void bypass_nodes(std::size_t widest, int growth, const Deadline &deadline) {
        Nodes queue;
        Flags queued(links_.size(), 0);
        const auto enqueue = [&](int node) {
            if (!terminal_[node] && !queued[node] && !links_[node].empty()) {
                queued[node] = 1;
                queue.push_back(node);
            }
        };
        for (int node = 0; node < std::ssize(links_); ++node)
            enqueue(node);
        for (std::size_t next = 0; next < queue.size(); ++next) {
            if (next % bypasses_per_clock_check == 0 && deadline.expired())
                return;
            const int node = queue[next];
            queued[node] = 0;
            if (links_[node].size() > widest)
                continue;
            const std::vector<Link> around = links_[node];
            if (try_bypass(node, around, growth))
                for (const Link &link : around)
                    enqueue(link.node);
        }
    }

    void drop_long_edges(const Deadline &deadline) {
        for (int node = 0; node < std::ssize(links_); ++node) {
            if (node % searches_per_clock_check == 0 && deadline.expired())
                return;
            double longest = 0;
            for (const Link &link : links_[node])
                longest = std::max(longest, link.cost);
            explore(node, -1, longest, search_budget * std::ssize(links_[node]));
            // A detour through a strictly nearer node never uses the edge itself.
            for (const Link &link : std::vector(links_[node]))
                if (search_.distance(link.node) < link.cost || has_tie(node, link)) {
                    unlink(node, link.node);
                    unlink(link.node, node);
                }
        }
    }

    std::vector<CostedEdge> edges() const {
        std::vector<CostedEdge> all;
        for (int node = 0; node < std::ssize(links_); ++node)
            for (auto [next, cost] : links_[node])
                if (node < next)
                    all.push_back({node, next, cost});
        return all;
    }

  private:
    struct Link {
        int node;
        double cost;
    };

    /// Finds paths from the source within `radius` that avoid a node, until the budget is spent.
    void explore(int source, int avoided, double radius, std::ptrdiff_t budget) {
        search_.start(source);
        for (int node = search_.settle(); node >= 0; node = search_.settle()) {
            budget -= std::ssize(links_[node]);
            if (budget < 0)
                return;
            for (auto [next, cost] : links_[node])
                if (next != avoided && search_.distance(node) + cost <= radius)
                    search_.offer(next, search_.distance(node) + cost, {node, -1});
        }
    }

    /// After a search from the source: whether a path of two or more edges is as short as the link.
    bool has_tie(int source, const Link &link) const {
        if (std::ssize(links_[link.node]) > search_budget)
            return false;
        return std::ranges::any_of(links_[link.node], [&](const Link &last) {
            const double before = search_.distance(last.node);
            return last.node != source && before < link.cost && before + last.cost <= link.cost;
        });
    }

    /// Replaces the node by an edge for each pair of neighbours that has no other way as short.
    bool try_bypass(int node, const std::vector<Link> &around, int growth) {
        const bool on_chain = around.size() <= chain_degree;
        std::vector<CostedEdge> shortcuts;
        for (std::size_t from = 0; from + 1 < around.size(); ++from) {
            double farthest = 0;
            for (const Link &to : std::span(around).subspan(from + 1))
                farthest = std::max(farthest, to.cost);
            explore(around[from].node, node, around[from].cost + farthest,
                    on_chain ? 0 : search_budget);
            for (const Link &to : std::span(around).subspan(from + 1))
                if (const double through = around[from].cost + to.cost;
                    search_.distance(to.node) > through)
                    shortcuts.push_back({around[from].node, to.node, through});
            if (std::ssize(shortcuts) > std::ssize(around) + growth && !on_chain)
                return false;
        }
        for (const Link &link : around)
            unlink(link.node, node);
        links_[node] = {};
        for (auto [u, v, cost] : shortcuts) {
            link(u, v, cost);
            link(v, u, cost);
        }
        return true;
    }

    void link(int from, int to, double cost) {
        const auto known = std::ranges::find(links_[from], to, &Link::node);
        if (known == links_[from].end())
            links_[from].push_back({to, cost});
        else
            known->cost = std::min(known->cost, cost);
    }

    // There is just one link to take away, since the network is simple and `link` keeps it so.
    void unlink(int from, int to) {
        *std::ranges::find(links_[from], to, &Link::node) = links_[from].back();
        links_[from].pop_back();
    }

    const Flags &terminal_;
    std::vector<std::vector<Link>> links_;
    Dijkstra search_;
};

} // namespace

SimpleNetwork bypass_steiner_nodes(const SimpleNetwork &network, int growth,
                                   const Deadline &deadline) {
    Bypasser bypasser(network);
    bypasser.bypass_nodes(chain_degree, 0, deadline);
    for (int pass = 0; pass < passes; ++pass) {
        bypasser.drop_long_edges(deadline);
        bypasser.bypass_nodes(widest_bypass, growth, deadline);
    }
    return Extractor(network.terminal, network.original).whole(bypasser.edges());
}

SimpleNetwork bypass_chains(const SimpleNetwork &network, const Deadline &deadline) {
    Bypasser bypasser(network);
    bypasser.bypass_nodes(chain_degree, 0, deadline);
    return Extractor(network.terminal, network.original).whole(bypasser.edges());
}

} // namespace steinercut
