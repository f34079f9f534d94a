#include "steinercut/graph/core_network.hpp"

namespace steinercut {

namespace {

/// Neighbours of a hub stay, since updating its long list again and again would take square time.
constexpr int hub_degree = 200;

/// The highest degree at which replacing nodes costs less than it saves in so many searches.
int widest_for(std::size_t searches) {
    if (searches < 8)
        return 0;
    if (searches < 40)
        return 4;
    return searches < 200 ? 8 : 14;
}

/// The way to a neighbour and back; either may be infinite.
struct Link {
    int node;
    double out, in;
};

class Shrinker {
  public:
    Shrinker(const Graph &graph, Values cost, Way way, const Flags &kept)
        : links(graph.node_count()), kept_(kept), slot_(graph.node_count(), -1) {
        for (int node = 0; node < graph.node_count(); ++node) {
            links[node].reserve(graph.degree(node));
            for (auto [next, edge] : graph.arcs(node)) {
                const bool along = (graph.edge(edge).tail == node) == (way == Way::forwards);
                const bool both = way == Way::either;
                merge(node, {next, both || along ? cost[edge] : infinity,
                             both || !along ? cost[edge] : infinity});
            }
            clear_slots(node);
        }
    }

    void replace_nodes(int widest) {
        Nodes pending;
        for (int node = static_cast<int>(links.size()) - 1; node >= 0; --node)
            if (may_replace(node, widest))
                pending.push_back(node);
        // Nodes that become candidates wait their turn, which spreads the new links evenly.
        for (std::size_t next = 0; next < pending.size(); ++next) {
            if (!may_replace(pending[next], widest))
                continue;
            const std::vector<Link> around = std::move(links[pending[next]]);
            links[pending[next]].clear();
            for (const Link &link : around)
                bridge(link, pending[next], around);
            for (const Link &link : around)
                if (may_replace(link.node, widest))
                    pending.push_back(link.node);
        }
    }

    /// A way that is strictly longer than another is on no shortest path, so all can go at once.
    /// Both ends of a link see the same triangles, and so come to the same verdict.
    void drop_long_links() {
        std::vector<Link> shortest;
        for (int node = 0; node < std::ssize(links); ++node)
            if (!links[node].empty())
                append_shortest_ways(node, shortest);
        auto best = shortest.begin();
        for (auto &around : links) {
            for (Link &link : around) {
                link.out = best->out < link.out ? infinity : link.out;
                link.in = best->in < link.in ? infinity : link.in;
                ++best;
            }
            std::erase_if(around,
                          [](const Link &link) { return std::min(link.out, link.in) == infinity; });
        }
    }

    std::vector<std::vector<Link>> links;

  private:
    bool may_replace(int node, int widest) const {
        const auto at_hub = [&](const Link &link) {
            return std::ssize(links[link.node]) > hub_degree;
        };
        return !kept_[node] && !links[node].empty() && std::ssize(links[node]) <= widest &&
               std::ranges::none_of(links[node], at_hub);
    }

    void set_slots(int node) {
        for (int slot = 0; slot < std::ssize(links[node]); ++slot)
            slot_[links[node][slot].node] = slot;
    }
    void clear_slots(int node) {
        for (const Link &link : links[node])
            slot_[link.node] = -1;
    }

    /// The node's slots must be set.
    void merge(int node, Link link) {
        if (slot_[link.node] < 0) {
            slot_[link.node] = static_cast<int>(links[node].size());
            links[node].push_back(link);
            return;
        }
        Link &known = links[node][slot_[link.node]];
        known.out = std::min(known.out, link.out);
        known.in = std::min(known.in, link.in);
    }

    /// Links one neighbour of the node `gone` to all the others.
    void bridge(const Link &from, int gone, const std::vector<Link> &around) {
        std::erase_if(links[from.node], [&](const Link &link) { return link.node == gone; });
        set_slots(from.node);
        for (const Link &to : around) {
            const Link through{to.node, from.in + to.out, to.in + from.out};
            if (to.node != from.node && std::min(through.out, through.in) < infinity)
                merge(from.node, through);
        }
        clear_slots(from.node);
    }

    /// For each link of the node, the shortest ways of one or two links between its ends.
    void append_shortest_ways(int node, std::vector<Link> &shortest) {
        const std::size_t start = shortest.size();
        shortest.insert(shortest.end(), links[node].begin(), links[node].end());
        set_slots(node);
        for (const Link &first : links[node]) {
            if (std::ssize(links[first.node]) > hub_degree)
                continue;
            for (const Link &second : links[first.node]) {
                if (slot_[second.node] < 0)
                    continue;
                Link &best = shortest[start + slot_[second.node]];
                best.out = std::min(best.out, first.out + second.out);
                best.in = std::min(best.in, second.in + first.in);
            }
        }
        clear_slots(node);
    }

    const Flags &kept_;
    std::vector<int> slot_;
};

} // namespace

CoreNetwork::CoreNetwork(const Graph &graph, Values cost, Way way, const Flags &kept,
                         const Deadline &deadline)
    : number_(graph.node_count(), -1), first_{0} {
    Shrinker shrinker(graph, cost, way, kept);
    const int widest = widest_for(members_of(kept).size());
    for (int width = 2; width <= widest && !deadline.expired(); width += 1 + width / 4) {
        shrinker.replace_nodes(width);
        if (width > 2)
            shrinker.drop_long_links();
    }
    int count = 0;
    for (int node = 0; node < graph.node_count(); ++node)
        if (kept[node] || !shrinker.links[node].empty())
            number_[node] = count++;
    for (int node = 0; node < graph.node_count(); ++node) {
        if (number_[node] < 0)
            continue;
        for (const Link &link : shrinker.links[node])
            if (link.out < infinity) {
                heads_.push_back(number_[link.node]);
                lengths_.push_back(link.out);
            }
        first_.push_back(static_cast<int>(heads_.size()));
    }
}

Graph CoreNetwork::graph() const {
    std::vector<Edge> arcs;
    for (int node = 0; node < node_count(); ++node)
        for (int link = first_[node]; link < first_[node + 1]; ++link)
            arcs.push_back({node, heads_[link]});
    return Graph(node_count(), std::move(arcs));
}

} // namespace steinercut
