#include "steinercut/covering/rounding.hpp"

#include "steinercut/covering/even_links.hpp"
#include "steinercut/flow/min_cost_flow.hpp"
#include "steinercut/graph/dijkstra.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/tolerances.hpp"

#include <cmath>
#include <utility>

namespace steinercut {

namespace {

using Times = std::vector<int>;

/// An arc that the point crosses once counts as this much cheaper when gaps are closed.
constexpr double discount = 0.5;
/// So often, the flow may start afresh after parts are joined, though it may then leave new ones.
constexpr int fresh_flows = 3;

/// Crossings that cover every group, and are nearly balanced.
class Trails {
  public:
    /// `per_link` is how often each link should be crossed.
    Trails(const Covering &task, Values cost, Values point, Times per_link)
        : times(task.graph.edge_count(), 0), task_(task), cost_(cost), point_(point),
          covered_(task.groups.size(), 0), surplus_(task.graph.node_count(), 0),
          left_over_(std::move(per_link)) {
        const Graph &graph = task.graph;
        for (int arc = 0; arc < graph.edge_count(); ++arc) {
            if (task.least[arc])
                cross(arc);
        }
        for (int arc = 0; arc < graph.edge_count(); ++arc) {
            const int whole = std::floor(point[arc] + tolerances::clear_violation);
            while (times[arc] < whole && left_over_[task.link_of[arc]] > 0)
                cross(arc);
        }
        for (int node = 0; node < graph.node_count(); ++node)
            while (surplus_[node] > 0 && trace(node)) {
            }
        for (int node = 0; node < graph.node_count(); ++node)
            while (trace(node)) {
            }
        for (int group = 0; group < std::ssize(task.groups); ++group)
            if (!covered_[group])
                cross(std::ranges::max(task.groups[group], {}, [&](int a) { return appeal(a); }));
    }

    Times times;

  private:
    void cross(int arc) {
        ++times[arc];
        ++surplus_[task_.graph.edge(arc).head];
        --surplus_[task_.graph.edge(arc).tail];
        --left_over_[task_.link_of[arc]];
        for (int group : task_.groups_of[arc])
            covered_[group] = 1;
    }

    /// Whether the arc covers a group, and the point has no clear favourite among the others.
    bool is_needed(int arc) const {
        return std::ranges::any_of(task_.groups_of[arc], [&](int group) {
            const auto is_favourite = [&](int other) { return point_[other] > 2 * point_[arc]; };
            return !covered_[group] && std::ranges::none_of(task_.groups[group], is_favourite);
        });
    }

    bool is_wanted(int arc) const { return left_over_[task_.link_of[arc]] > 0 || is_needed(arc); }

    std::tuple<bool, double, double> appeal(int arc) const {
        return {is_needed(arc), point_[arc] - times[arc], -cost_[arc]};
    }

    /// Follows wanted arcs until a node lacked an entry, or there are none. False if none was.
    bool trace(int node) {
        for (bool moved = false;; moved = true) {
            int best = -1;
            for (auto [next, arc] : task_.graph.arcs(node))
                if (task_.graph.edge(arc).tail == node && is_wanted(arc))
                    if (best < 0 || appeal(arc) > appeal(best))
                        best = arc;
            if (best < 0)
                return moved;
            cross(best);
            node = task_.graph.edge(best).head;
            if (surplus_[node] <= 0)
                return true;
        }
    }

    const Covering &task_;
    Values cost_, point_;
    Flags covered_;
    std::vector<int> surplus_;
    Times left_over_;
};

/// Raises `least` along short paths, taken in any direction, that join the root's part of `times`
/// to parts that cover the other groups. False if it covers all.
bool join_parts(const Covering &task, Values cost, const Times &times, Times &least) {
    const Graph &graph = task.graph;
    const Partition parts = components(graph, [&](int arc) { return times[arc] > 0; });
    const auto part_of = [&](int arc) { return parts.label[graph.edge(arc).tail]; };
    const int main_part = parts.label[task.root];
    const auto is_in_main = [&](int arc) { return times[arc] > 0 && part_of(arc) == main_part; };
    Flags needed = flags_of(parts.count, {&main_part, 1});
    for (const std::vector<int> &group : task.groups)
        if (std::ranges::none_of(group, is_in_main))
            needed[part_of(std::ranges::max(group, {}, [&](int arc) { return least[arc]; }))] = 1;
    if (members_of(needed).size() == 1)
        return false;

    Nodes sources;
    for (int node = 0; node < graph.node_count(); ++node)
        if (needed[parts.label[node]])
            sources.push_back(node);
    Nodes nearest = parts.label;
    Dijkstra search(graph.node_count());
    search.start(sources);
    search.run(graph, cost, [&](int node) {
        if (search.via(node).node >= 0)
            nearest[node] = nearest[search.via(node).node];
        return false;
    });

    std::vector<std::pair<double, int>> bridges;
    for (int arc = 0; arc < graph.edge_count(); ++arc)
        if (const auto [tail, head] = graph.edge(arc); nearest[tail] != nearest[head])
            bridges.push_back({search.distance(tail) + cost[arc] + search.distance(head), arc});
    std::ranges::sort(bridges);
    DisjointSets joined(parts.count);
    for (auto [length, arc] : bridges) {
        const auto [tail, head] = graph.edge(arc);
        if (!joined.unite(nearest[tail], nearest[head]))
            continue;
        least[arc] = 1;
        for (int end : {tail, head})
            for (Arc step = search.via(end); step.node >= 0; step = search.via(step.node))
                least[step.edge] = 1;
    }
    return true;
}

/// Hierholzer's algorithm on balanced crossings. It finds the arcs from last to first.
std::vector<int> order_of_groups(const Covering &task, Times times) {
    const Graph &graph = task.graph;
    std::vector<int> order;
    Flags covered(task.groups.size(), 0);
    std::vector<int> scanned(graph.node_count(), 0);
    std::vector<Arc> stack{{task.root, -1}};
    while (true) {
        const auto [node, entered_by] = stack.back();
        const auto steps = graph.arcs(node);
        const auto is_open = [&](Arc step) {
            return times[step.edge] > 0 && graph.edge(step.edge).head == step.node;
        };
        int &next = scanned[node];
        while (next < std::ssize(steps) && !is_open(steps[next]))
            ++next;
        if (next < std::ssize(steps)) {
            --times[steps[next].edge];
            stack.push_back(steps[next]);
            continue;
        }
        if (entered_by < 0)
            break;
        for (int group : task.groups_of[entered_by])
            if (!std::exchange(covered[group], 1))
                order.push_back(group);
        stack.pop_back();
    }
    std::ranges::reverse(order);
    return order;
}

} // namespace

Rounded round_to_order(const Covering &task, Values cost, Values point, const Deadline &deadline) {
    std::vector<double> guided;
    for (int arc = 0; arc < task.graph.edge_count(); ++arc)
        guided.push_back(cost[arc] * (1 - discount * std::clamp(point[arc], 0.0, 1.0)));
    Times least = Trails(task, cost, point, even_links(task, cost, point, deadline)).times;
    for (int flows = 1;; ++flows) {
        const Times times = cheapest_circulation(task.graph, cost, least, deadline);
        if (flows > fresh_flows)
            least = times;
        if (!join_parts(task, guided, times, least))
            return {order_of_groups(task, times),
                    std::inner_product(times.begin(), times.end(), cost.begin(), 0.0)};
    }
}

} // namespace steinercut
