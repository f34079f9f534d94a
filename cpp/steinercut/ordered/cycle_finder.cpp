#include "steinercut/ordered/cycle_finder.hpp"

#include <numeric>
#include <stdexcept>

namespace steinercut {

namespace {

/// Paths are compared by weight times this, plus a toll for each inner node. All tolls together
/// stay below it, so they only decide ties: for few nodes, and those that no other section has.
constexpr std::int64_t tie_range = 1024;
constexpr int free_toll = 1;
constexpr int crowded_toll = 8;
static_assert(most_mask_nodes * crowded_toll < tie_range);

} // namespace

CycleFinder::CycleFinder(const Sections &sections)
    : sections_(sections), node_count_(sections.graph().node_count()),
      weight_(sections.graph().edge_count(), absent), next_parallel_(weight_.size()) {
    if (node_count_ > most_mask_nodes)
        throw std::invalid_argument("a small design has at most 64 nodes");
    lightest_.assign(node_count_ * node_count_, -1);
    pair_weight_.assign(lightest_.size(), absent);
    std::iota(next_parallel_.begin(), next_parallel_.end(), 0);
    for (int edge = 0; edge < std::ssize(weight_); ++edge) {
        const auto [u, v] = sections.graph().edge(edge);
        if (const int twin = lightest_[between(u, v)]; twin >= 0)
            std::swap(next_parallel_[edge], next_parallel_[twin]);
        lightest_[between(u, v)] = lightest_[between(v, u)] = edge;
    }
}

bool CycleFinder::concerns(int tour, int edge) const {
    const auto [u, v] = sections_.graph().edge(edge);
    for (int section = sections_.first_of(tour); section < sections_.first_of(tour + 1); ++section)
        if (u != v && sections_.allows(section, u) && sections_.allows(section, v))
            return true;
    return false;
}

void CycleFinder::set_weight(int edge, int weight) {
    weight_[edge] = weight;
    int best = edge;
    for (int twin = next_parallel_[edge]; twin != edge; twin = next_parallel_[twin])
        if (weight_[twin] < weight_[best])
            best = twin;
    const auto [u, v] = sections_.graph().edge(edge);
    lightest_[between(u, v)] = lightest_[between(v, u)] = best;
    pair_weight_[between(u, v)] = pair_weight_[between(v, u)] = weight_[best];
    if (weight_[best] < absent) {
        near_[u] |= bit(v);
        near_[v] |= bit(u);
    } else {
        near_[u] &= ~bit(v);
        near_[v] &= ~bit(u);
    }
}

// The two sections of a two-terminal tour can swap paths, so the lightest edge between the
// terminals is left to the first, and the second has the next lightest.
int CycleFinder::direct_edge(int section) const {
    const auto [tour, from, to] = sections_[first_section_ + section];
    const int lightest = lightest_[between(from, to)];
    if (section_count_ > 2 || section == 0 || lightest < 0)
        return lightest;
    int second = -1;
    for (int twin = next_parallel_[lightest]; twin != lightest; twin = next_parallel_[twin])
        if (second < 0 || weight_[twin] < weight_[second])
            second = twin;
    return second;
}

// Dijkstra's method on the allowed nodes.
void CycleFinder::shorten(int section, Path &path, NodeMask crowded) {
    const auto [tour, from, to] = sections_[first_section_ + section];
    const int direct = direct_edge(section);
    std::int64_t shortest = tie_range * (direct < 0 ? absent : weight_[direct]);
    before_[to] = from;
    std::array<std::int64_t, most_mask_nodes> distance;
    distance[from] = 0;
    NodeMask unsettled = path.allowed;
    NodeMask open = 0;
    for (int node = from; node >= 0; ++work_) {
        const int *weights = &pair_weight_[between(node, 0)];
        if (node != from && distance[node] + tie_range * weights[to] < shortest) {
            shortest = distance[node] + tie_range * weights[to];
            before_[to] = node;
        }
        for (NodeMask rest = near_[node] & unsettled; rest != 0; rest = without_first(rest)) {
            const int next = first_node(rest);
            const int toll = (crowded & bit(next)) != 0 ? crowded_toll : free_toll;
            const std::int64_t offered = distance[node] + tie_range * weights[next] + toll;
            if (offered < ((open & bit(next)) != 0 ? distance[next] : shortest)) {
                distance[next] = offered;
                before_[next] = node;
                open |= bit(next);
            }
        }
        node = -1;
        std::int64_t nearest = shortest;
        for (NodeMask rest = open; rest != 0; rest = without_first(rest))
            if (distance[first_node(rest)] < nearest) {
                node = first_node(rest);
                nearest = distance[node];
            }
        if (node >= 0) {
            open &= ~bit(node);
            unsettled &= ~bit(node);
        }
    }
    path.weight = static_cast<int>(shortest / tie_range);
    path.inner = 0;
    for (int node = before_[to]; node != from; node = before_[node])
        path.inner |= bit(node);
}

/// Gives one section a new path, and returns the new total weight.
int CycleFinder::reroute(Path *paths, int total, int section) {
    NodeMask crowded = 0;
    for (int other = 0; other < section_count_; ++other)
        crowded |= other == section ? 0 : paths[other].inner;
    total -= paths[section].weight;
    shorten(section, paths[section], crowded);
    return total + paths[section].weight;
}

/// Writes the two cases of a shared node one after the other from `cases` on, and returns their
/// weights: the first section that has the node yields it, or keeps it for itself.
std::pair<int, int> CycleFinder::contest(std::size_t level, int total, NodeMask node,
                                         std::size_t cases) {
    Path *yielding = &stack_[cases];
    Path *keeping = yielding + section_count_;
    std::copy_n(&stack_[level], section_count_, yielding);
    std::copy_n(&stack_[level], section_count_, keeping);
    int holder = 0;
    while ((yielding[holder].inner & node) == 0)
        ++holder;
    yielding[holder].allowed &= ~node;
    int if_kept = total;
    for (int other = 0; other < section_count_ && if_kept < progress_.limit; ++other)
        if (other != holder) {
            keeping[other].allowed &= ~node;
            if ((keeping[other].inner & node) != 0)
                if_kept = reroute(keeping, if_kept, other);
        }
    return {reroute(yielding, total, holder), if_kept};
}

// The paths stand in the stack from `level` on.
void CycleFinder::branch(std::size_t level, int total) {
    if (total >= progress_.limit)
        return;
    const std::size_t count = section_count_;
    NodeMask seen = 0;
    NodeMask shared = 0;
    for (const Path &path : std::span(stack_).subspan(level, count)) {
        shared |= seen & path.inner;
        seen |= path.inner;
    }
    if (shared == 0) {
        if (progress_.improves(total))
            best_.assign(stack_.begin() + level, stack_.begin() + level + count);
        return;
    }
    if (!progress_.branches_at(total))
        return;
    // The other case of the level above may stand right behind this one.
    const std::size_t yielding = level + 2 * count;
    const std::size_t keeping = yielding + count;
    const std::size_t trial = keeping + count;
    stack_.resize(std::max(stack_.size(), trial + 2 * count));
    int if_yielded = -1;
    int if_kept = -1;
    // The node whose cases gain most keeps the search small.
    for (; shared != 0 && std::max(if_yielded, if_kept) < progress_.limit;
         shared = without_first(shared)) {
        const auto [yielded, kept] = contest(level, total, bit(first_node(shared)), trial);
        if (yielded + kept > if_yielded + if_kept || std::max(yielded, kept) >= progress_.limit) {
            std::copy_n(&stack_[trial], 2 * count, &stack_[yielding]);
            if_yielded = yielded;
            if_kept = kept;
        }
    }
    if (if_yielded < if_kept) {
        branch(yielding, if_yielded);
        branch(keeping, if_kept);
    } else {
        branch(keeping, if_kept);
        branch(yielding, if_yielded);
    }
}

CycleFinder::Outcome CycleFinder::find(int tour, int limit, int steps, int enough) {
    first_section_ = sections_.first_of(tour);
    section_count_ = sections_.first_of(tour + 1) - first_section_;
    progress_ = Progress(limit, steps, enough);
    NodeMask steiner = ~NodeMask{0};
    for (int terminal : sections_.tours()[tour])
        steiner &= ~bit(terminal);
    stack_.resize(std::max<std::size_t>(stack_.size(), section_count_));
    std::fill_n(stack_.begin(), section_count_, Path{steiner, 0, 0});
    int total = 0;
    for (int section = 0; section < section_count_ && total < progress_.limit; ++section)
        total = reroute(stack_.data(), total, section);
    branch(0, total);
    return progress_.outcome();
}

std::vector<int> CycleFinder::found_edges() {
    std::vector<int> edges;
    for (int section = section_count_ - 1; section >= 0; --section) {
        const auto [tour, from, to] = sections_[first_section_ + section];
        Path path{best_[section].inner, 0, 0};
        shorten(section, path, 0);
        if (path.inner == 0)
            edges.push_back(direct_edge(section));
        else
            for (int node = to; node != from; node = before_[node])
                edges.push_back(lightest_[between(before_[node], node)]);
    }
    std::ranges::reverse(edges);
    return edges;
}

} // namespace steinercut
