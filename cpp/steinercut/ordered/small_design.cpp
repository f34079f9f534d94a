#include "steinercut/ordered/small_design.hpp"

#include <bit>
#include <stdexcept>

namespace steinercut {

namespace {
constexpr std::uint64_t bit(int node) { return std::uint64_t{1} << node; }
} // namespace

SmallDesign::SmallDesign(const Sections &sections)
    : sections_(sections), present_(sections.graph().edge_count(), 0) {
    if (sections.graph().node_count() > most_nodes)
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
    if (u != v && present)
        near_[u] |= bit(v), near_[v] |= bit(u);
    else if (edges_between(u, v).empty())
        near_[u] &= ~bit(v), near_[v] &= ~bit(u);
}

SmallDesign::Verdict SmallDesign::route(int tour, long steps) {
    tasks_.clear();
    Mask free = ~Mask{0};
    const bool pair = sections_.tours()[tour].size() == 2;
    for (int section = sections_.first_of(tour); section < sections_.first_of(tour + 1);
         ++section) {
        const auto [owner, from, to] = sections_[section];
        free &= ~bit(from);
        const bool direct =
            near_[from] & bit(to) && (!pair || edges_between(from, to).size() > tasks_.size());
        tasks_.push_back({section, from, to, direct, {}});
    }
    steps_left_ = steps;
    return start(0, free) ? Verdict::holds : steps_left_ < 0 ? Verdict::unknown : Verdict::fails;
}

/// The free nodes that paths of free nodes lead to.
SmallDesign::Mask SmallDesign::reach(int from, Mask free) const {
    Mask seen = near_[from] & free;
    for (Mask pending = seen; pending;) {
        const Mask fresh = near_[std::countr_zero(pending)] & free & ~seen;
        pending = (pending & (pending - 1)) | fresh;
        seen |= fresh;
    }
    return seen;
}

// A direct edge takes no node from the other sections, so it is the only path worth trying.
bool SmallDesign::start(std::size_t task, Mask free) {
    while (task < tasks_.size() && tasks_[task].direct)
        ++task;
    return task == tasks_.size() || extend(task, tasks_[task].from, free, free);
}

// `usable` leaves out the neighbours of earlier nodes: a path with a chord has a shorter one in it.
bool SmallDesign::extend(std::size_t task, int node, Mask free, Mask usable) {
    Task &current = tasks_[task];
    if (--steps_left_ < 0)
        return false;
    if (node != current.from && near_[node] & bit(current.to))
        return start(task + 1, free);
    if (!(reach(node, usable) & near_[current.to]))
        return false;
    for (const Task &later : std::span(tasks_).subspan(task + 1))
        if (!later.direct && !(reach(later.from, free) & near_[later.to]))
            return false;
    const Mask choices = near_[node] & usable;
    for (Mask group : {choices & near_[current.to], choices & ~near_[current.to]})
        for (; group; group &= group - 1) {
            const int next = std::countr_zero(group);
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
        for (int before = task.from; int node : nodes) {
            const auto edges = edges_between(std::exchange(before, node), node);
            paths[task.section].push_back(first ? edges.front() : edges.back());
        }
    }
}

} // namespace steinercut
