#include "steinercut/ordered/small_design.hpp"

#include <stdexcept>

namespace steinercut {

SmallDesign::SmallDesign(const Sections &sections)
    : sections_(sections), present_(sections.graph().edge_count(), 0) {
    if (sections.graph().node_count() > most_mask_nodes)
        throw std::invalid_argument("a small design has at most 64 nodes");
}

std::vector<int> SmallDesign::edges_between(int u, int v) const {
    std::vector<int> edges;
    for (auto [next, edge] : sections_.graph().arcs(u))
        if (next == v && present_[edge])
            edges.push_back(edge);
    return edges;
}

void SmallDesign::set(int edge, bool present) {
    present_[edge] = present;
    auto [u, v] = sections_.graph().edge(edge);
    if (u != v && present) {
        near_[u] |= bit(v);
        near_[v] |= bit(u);
    } else if (edges_between(u, v).empty()) {
        near_[u] &= ~bit(v);
        near_[v] &= ~bit(u);
    }
}

SmallDesign::Verdict SmallDesign::route(int tour, long steps) {
    tasks_.clear();
    NodeMask free = ~NodeMask{0};
    const bool pair = sections_.tours()[tour].size() == 2;
    for (int section = sections_.first_of(tour); section < sections_.first_of(tour + 1);
         ++section) {
        const auto [owner, from, to] = sections_[section];
        free &= ~bit(from);
        // The second section of a pair needs a second edge between the same ends.
        const bool direct =
            adjacent(from, to) && (!pair || edges_between(from, to).size() > tasks_.size());
        tasks_.push_back({section, from, to, direct, {}});
    }
    steps_left_ = steps;
    if (start(0, free))
        return Verdict::holds;
    return steps_left_ < 0 ? Verdict::unknown : Verdict::fails;
}

bool SmallDesign::adjacent(int u, int v) const { return (near_[u] & bit(v)) != 0; }

NodeMask SmallDesign::reach(int from, NodeMask free) const {
    NodeMask seen = near_[from] & free;
    for (NodeMask pending = seen; pending != 0;) {
        const NodeMask fresh = near_[first_node(pending)] & free & ~seen;
        pending = without_first(pending) | fresh;
        seen |= fresh;
    }
    return seen;
}

bool SmallDesign::can_join(int from, int to, NodeMask free) const {
    return (reach(from, free) & near_[to]) != 0;
}

// A direct edge takes no node from the other sections, so it is the only path worth trying.
bool SmallDesign::start(std::size_t task, NodeMask free) {
    while (task < tasks_.size() && tasks_[task].direct)
        ++task;
    return task == tasks_.size() || extend(task, tasks_[task].from, free, free);
}

// `usable` leaves out the neighbours of earlier nodes: a path with a chord has a shorter one in it.
bool SmallDesign::extend(std::size_t task, int node, NodeMask free, NodeMask usable) {
    Task &current = tasks_[task];
    if (--steps_left_ < 0)
        return false;
    if (node != current.from && adjacent(node, current.to))
        return start(task + 1, free);
    if (!can_join(node, current.to, usable))
        return false;
    for (const Task &later : std::span(tasks_).subspan(task + 1))
        if (!later.direct && !can_join(later.from, later.to, free))
            return false;
    const NodeMask choices = near_[node] & usable;
    // Nodes next to the section's end go first, since they finish it.
    const NodeMask finishing = choices & near_[current.to];
    for (NodeMask group : {finishing, choices & ~finishing})
        for (; group != 0; group = without_first(group)) {
            const int next = first_node(group);
            current.inner.push_back(next);
            if (extend(task, next, free & ~bit(next), usable & ~choices))
                return true;
            current.inner.pop_back();
        }
    return false;
}

void SmallDesign::write_paths(int tour, SectionPaths &paths) const {
    for (const Task &task : tasks_) {
        Nodes nodes = task.inner;
        nodes.push_back(task.to);
        // Two direct sections between the same ends take different parallel edges.
        const bool first = task.section == sections_.first_of(tour);
        int before = task.from;
        for (int node : nodes) {
            const auto edges = edges_between(before, node);
            paths[task.section].push_back(first ? edges.front() : edges.back());
            before = node;
        }
    }
}

} // namespace steinercut
