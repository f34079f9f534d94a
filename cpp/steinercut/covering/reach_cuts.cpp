#include "steinercut/covering/reach_cuts.hpp"

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/separators/connectivity.hpp"

#include <algorithm>

namespace steinercut {

namespace {

/// Of the groups that are well joined, one in so many ends later flows in a search nearby.
constexpr int landmark_spacing = 8;

/// The nodes that every arc of the group touches, and that every walk therefore visits.
Nodes shared_nodes(const Graph &graph, const std::vector<int> &group) {
    const Edge first = graph.edge(group.front());
    Nodes shared;
    for (int node : {first.tail, first.head}) {
        const auto touches = [&](int arc) {
            return graph.edge(arc).tail == node || graph.edge(arc).head == node;
        };
        if (std::ranges::all_of(group, touches))
            shared.push_back(node);
    }
    return shared;
}

class Collector {
  public:
    Collector(const Graph &graph, Values point, double tolerance)
        : graph_(graph), point_(point), tolerance_(tolerance), inside_(graph.node_count(), 0) {}

    void offer(const Nodes &set, std::span<const int> group) {
        for (int node : set)
            inside_[node] = 1;
        Cut cut;
        cut.rhs = 1;
        for (int node : set)
            for (auto [next, arc] : graph_.arcs(node))
                if (!inside_[next] && graph_.edge(arc).tail == node)
                    cut.terms.push_back({arc, 1});
        for (int arc : group)
            if (!inside_[graph_.edge(arc).head] && !inside_[graph_.edge(arc).tail])
                cut.terms.push_back({arc, 1});
        for (int node : set)
            inside_[node] = 0;
        cut.violation = -cut.slack(point_);
        if (cut.violation > tolerance_)
            cuts.push_back(std::move(cut));
    }

    Cuts cuts;

  private:
    const Graph &graph_;
    Values point_;
    double tolerance_;
    Flags inside_;
};

/// Each group gets a source, which may send to the head of each of its arcs what that arc carries.
void cut_off_groups(const Covering &task, const std::vector<int> &groups, Values point,
                    double tolerance, bool nearby, const Deadline &deadline, Collector &found) {
    const int size = task.graph.node_count();
    std::vector<Edge> arcs = task.graph.edges();
    std::vector<double> capacity(point.begin(), point.end());
    for (int index = 0; index < std::ssize(groups); ++index) {
        for (int arc : task.groups[groups[index]]) {
            arcs.push_back({size + index, task.graph.edge(arc).head});
            capacity.push_back(point[arc]);
        }
    }
    MaxFlow flow(Graph(size + static_cast<int>(groups.size()), std::move(arcs)), capacity, true);
    flow.set_role(task.root, MaxFlow::Role::sink);
    for (int index = 0; index < std::ssize(groups) && !deadline.expired(); ++index) {
        const std::vector<int> &group = task.groups[groups[index]];
        if (flow.solve(size + index, 1 - tolerance) < 1 - tolerance) {
            Nodes set = flow.source_side();
            std::erase(set, size + index);
            found.offer(set, group);
            continue;
        }
        // A node that has sent the whole unit is well joined to the root, so flows may end there.
        const auto is_used = [&](int arc) { return point[arc] > tolerances::lp_zero; };
        const bool is_landmark = nearby && index % landmark_spacing == 0;
        if (is_landmark || std::ranges::count_if(group, is_used) == 1) {
            const int fullest = std::ranges::max(group, {}, [&](int arc) { return point[arc]; });
            flow.set_role(task.graph.edge(fullest).head, MaxFlow::Role::sink);
        }
    }
}

/// Without `random`, the search is in full.
Cuts find_cuts(const Covering &task, Values point, double tolerance, std::mt19937 *random,
               const Deadline &deadline) {
    const Graph &graph = task.graph;
    Demands demands{std::vector<double>(graph.node_count(), 0),
                    flags_of(graph.node_count(), {&task.root, 1})};
    std::vector<int> loose;
    for (int group = 0; group < std::ssize(task.groups); ++group) {
        const Nodes shared = shared_nodes(graph, task.groups[group]);
        for (int node : shared)
            demands.demand[node] = node == task.root ? 0 : 2;
        if (shared.size() < 2)
            loose.push_back(group);
    }
    Collector found(graph, point, tolerance);
    // A balanced point leaves a set half as often as it crosses its boundary.
    for (const Cut &both_ways : connectivity_cuts(graph, point, demands, 2 * tolerance))
        found.offer(both_ways.nodes, {});
    if (random)
        std::ranges::shuffle(loose, *random);
    if (!loose.empty())
        cut_off_groups(task, loose, point, tolerance, random != nullptr, deadline, found);
    return std::move(found.cuts);
}

} // namespace

Cuts reach_cuts(const Covering &task, Values point, double tolerance, const Deadline &deadline) {
    return find_cuts(task, point, tolerance, nullptr, deadline);
}

Cuts nearby_reach_cuts(const Covering &task, Values point, double tolerance, std::mt19937 &random,
                       const Deadline &deadline) {
    return find_cuts(task, point, tolerance, &random, deadline);
}

} // namespace steinercut
