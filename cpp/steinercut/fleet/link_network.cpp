#include "steinercut/fleet/link_network.hpp"

#include <utility>

namespace steinercut {

namespace {
/// For each pair of a link in and a link out that a replaced node may have, and for each node that
/// is settled in looking for other ways, there must be so many searches to pay for it.
constexpr std::size_t searches_per_pair = 8;
constexpr std::size_t searches_per_settled = 40;
constexpr std::size_t most_pairs = 100;
constexpr std::size_t most_settled = 30;
/// Neighbours of a hub stay, since updating its long lists again and again would take square time.
constexpr std::size_t hub_degree = 200;

bool beats(Leg a, Leg b) { return a.cost <= b.cost && a.time <= b.time; }
} // namespace

class LinkNetwork::Shrinker {
  public:
    Shrinker(int node_count, std::vector<std::pair<int, int>> &parts)
        : out(node_count), in_(node_count), parts_(parts), search_(node_count), time_(node_count) {}

    void link(int tail, int head, Leg leg, std::pair<int, int> parts) {
        if (tail == head)
            return;
        const int number = static_cast<int>(parts_.size());
        parts_.push_back(parts);
        out[tail].push_back({head, number, leg});
        in_[head].push_back({tail, number, leg});
    }

    bool may_replace(int node, std::size_t most) const {
        const auto at_hub = [&](const Step &step) { return is_hub(step.head); };
        return in_[node].size() * out[node].size() <= most &&
               std::ranges::none_of(in_[node], at_hub) && std::ranges::none_of(out[node], at_hub);
    }

    void replace(int node, std::size_t settled) {
        const std::vector<Step> before = std::exchange(in_[node], {});
        const std::vector<Step> after = std::exchange(out[node], {});
        const auto is_gone = [&](const Step &step) { return step.head == node; };
        double farthest = 0;
        for (const Step &from : before)
            std::erase_if(out[from.head], is_gone);
        for (const Step &to : after) {
            std::erase_if(in_[to.head], is_gone);
            farthest = std::max(farthest, to.leg.cost);
        }
        for (const Step &from : before) {
            look_around(from.head, from.leg.cost + farthest, settled);
            for (const Step &to : after)
                if (!beats({search_.distance(to.head), time_[to.head]}, from.leg + to.leg))
                    bridge(from.head, to.head, from.leg + to.leg, {from.link, to.link});
        }
    }

    std::vector<std::vector<Step>> out;

  private:
    bool is_hub(int node) const { return in_[node].size() + out[node].size() > hub_degree; }

    void bridge(int tail, int head, Leg leg, std::pair<int, int> parts) {
        const auto is_better = [&](const Step &own) {
            return own.head == head && beats(own.leg, leg);
        };
        if (std::ranges::any_of(out[tail], is_better))
            return;
        const auto is_worse_to = [&](int end) {
            return [&leg, end](const Step &own) { return own.head == end && beats(leg, own.leg); };
        };
        std::erase_if(out[tail], is_worse_to(head));
        std::erase_if(in_[head], is_worse_to(tail));
        link(tail, head, leg, parts);
    }

    /// Leaves the cost and the time of some way to each node nearby.
    void look_around(int source, double radius, std::size_t settled) {
        search_.start(source);
        time_[source] = 0;
        for (int node = search_.settle(); node >= 0 && settled-- > 0; node = search_.settle())
            for (const Step &step :
                 std::span(out[node]).first(std::min(out[node].size(), hub_degree))) {
                const double cost = search_.distance(node) + step.leg.cost;
                if (cost > radius || cost >= search_.distance(step.head))
                    continue;
                search_.offer(step.head, cost, {node, step.link});
                time_[step.head] = time_[node] + step.leg.time;
            }
    }

    /// In these, `head` is the link's tail.
    std::vector<std::vector<Step>> in_;
    std::vector<std::pair<int, int>> &parts_;
    Dijkstra search_;
    std::vector<double> time_;
};

LinkNetwork::LinkNetwork(const Graph &graph, Values cost, Values time, Way way, const Flags &kept,
                         std::size_t searches, const Deadline &deadline)
    : number_(graph.node_count(), -1) {
    Shrinker shrinker(graph.node_count(), parts_);
    for (int edge = 0; edge < graph.edge_count(); ++edge) {
        const auto [tail, head] = graph.edge(edge);
        const Leg leg{cost[edge], time.empty() ? 0 : time[edge]};
        shrinker.link(tail, head, leg, {edge, -1});
        if (way == Way::either)
            shrinker.link(head, tail, leg, {edge, -1});
    }
    const std::size_t widest = std::min(searches / searches_per_pair, most_pairs);
    const std::size_t settled = std::min(searches / searches_per_settled, most_settled);
    Flags is_gone(graph.node_count());
    for (std::size_t width = 1; width <= widest; width += 1 + width / 3)
        for (int node = 0; node < graph.node_count(); ++node) {
            if (kept[node] || is_gone[node] || !shrinker.may_replace(node, width))
                continue;
            deadline.throw_if_expired();
            shrinker.replace(node, std::min(settled, 2 * width));
            is_gone[node] = true;
        }
    int count = 0;
    for (int node = 0; node < graph.node_count(); ++node)
        number_[node] = is_gone[node] ? -1 : count++;
    for (int node = 0; node < graph.node_count(); ++node) {
        if (is_gone[node])
            continue;
        for (const Step &step : shrinker.out[node])
            steps_.push_back({number_[step.head], step.link, step.leg});
        first_.push_back(static_cast<int>(steps_.size()));
    }
}

void LinkNetwork::unpack_backwards(int link, std::vector<int> &edges) const {
    std::vector<int> pending{link};
    while (!pending.empty()) {
        const auto [first, second] = parts_[pending.back()];
        pending.pop_back();
        if (second < 0)
            edges.push_back(first);
        else
            pending.insert(pending.end(), {first, second});
    }
}

} // namespace steinercut
