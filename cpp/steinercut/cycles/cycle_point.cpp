#include "steinercut/cycles/cycle_point.hpp"

#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <random>
#include <unordered_set>

namespace steinercut {

namespace {

using tolerances::lp_noise;

/// Grows a set by the end most strongly tied to it, and keeps each stage that is near tight.
class SetGrower {
  public:
    SetGrower(const CyclePoint &point, double most_slack, int most_ends)
        : point_(point), most_slack_(most_slack), most_ends_(most_ends),
          tie_(point.support.node_count(), 0), inside_(tie_.size(), 0), key_(tie_.size()) {
        std::ranges::generate(key_, std::mt19937_64());
    }

    void grow_from(int start, int avoided) {
        double slack = 0;
        std::uint64_t hash = key_[start];
        add(start);
        while (std::ssize(members_) < most_ends_ && 2 * members_.size() < point_.ends.size() + 2) {
            const int next = take_best(avoided);
            if (next < 0)
                break;
            slack += 1 - tie_[next];
            hash ^= key_[next];
            add(next);
            const bool one_chain = members_.size() == 2 && point_.far_end(start) == next;
            if (slack <= most_slack_ && !one_chain && seen_.insert(hash).second)
                keep();
        }
        for (const Nodes *nodes : {&members_, &frontier_})
            for (int node : *nodes) {
                tie_[node] = 0;
                inside_[node] = 0;
            }
        members_.clear();
        frontier_.clear();
    }

    std::vector<Nodes> sets;

  private:
    int take_best(int avoided) {
        const auto strength = [&](int node) { return node == avoided ? -1 : tie_[node]; };
        const auto best = std::ranges::max_element(frontier_, {}, strength);
        if (best == frontier_.end() || *best == avoided)
            return -1;
        const int node = *best;
        frontier_.erase(best);
        return node;
    }

    void add(int node) {
        members_.push_back(node);
        inside_[node] = 1;
        strengthen(point_.far_end(node), 1);
        for (auto [next, arc] : point_.support.arcs(node))
            if (!point_.is_whole(arc))
                strengthen(next, point_.value[arc]);
    }

    void strengthen(int node, double amount) {
        if (inside_[node] || !point_.is_end[node])
            return;
        if (tie_[node] == 0)
            frontier_.push_back(node);
        tie_[node] += amount;
    }

    void keep() {
        Nodes set = members_;
        for (int end : members_) {
            const Nodes &chain = point_.chains[point_.chain_of[end]];
            if (chain.size() > 2 && end == chain.front() && inside_[chain.back()])
                set.insert(set.end(), chain.begin() + 1, chain.end() - 1);
        }
        if (set.size() < tie_.size())
            sets.push_back(std::move(set));
    }

    const CyclePoint &point_;
    double most_slack_;
    int most_ends_;
    /// The value of the arcs between each node and the set.
    std::vector<double> tie_;
    Flags inside_;
    std::vector<std::uint64_t> key_;
    std::unordered_set<std::uint64_t> seen_;
    Nodes members_, frontier_;
};

} // namespace

CyclePoint::CyclePoint(const Graph &graph, Values values, bool is_directed)
    : directed(is_directed), chain_of(graph.node_count(), -1), is_end(graph.node_count(), 0) {
    std::vector<Edge> used;
    for (int arc = 0; arc < graph.edge_count(); ++arc)
        if (values[arc] > tolerances::lp_zero) {
            used.push_back(graph.edge(arc));
            value.push_back(values[arc]);
            column.push_back(arc);
        }
    support = Graph(graph.node_count(), std::move(used));

    const auto starts_chain = [&](int node) {
        int whole = 0, entering = 0;
        for (auto [next, arc] : support.arcs(node)) {
            whole += is_whole(arc);
            entering += is_whole(arc) && support.edge(arc).head == node;
        }
        return directed ? entering == 0 : whole < 2;
    };
    const auto onward = [&](int node) {
        for (auto [next, arc] : support.arcs(node))
            if (is_whole(arc) && chain_of[next] < 0)
                return next;
        return -1;
    };
    for (int start = 0; start < graph.node_count(); ++start) {
        if (chain_of[start] >= 0 || !starts_chain(start))
            continue;
        Nodes &chain = chains.emplace_back();
        for (int node = start; node >= 0; node = onward(node)) {
            chain.push_back(node);
            chain_of[node] = static_cast<int>(chains.size()) - 1;
        }
        is_end[chain.front()] = is_end[chain.back()] = 1;
    }
    ends = members_of(is_end);
}

bool CyclePoint::is_whole(int arc) const { return value[arc] > 1 - lp_noise / 2; }

int CyclePoint::far_end(int end) const {
    const Nodes &chain = chains[chain_of[end]];
    return end == chain.front() ? chain.back() : chain.front();
}

std::vector<Nodes> near_tight_sets(const CyclePoint &point, double most_slack, int most_ends) {
    SetGrower grower(point, most_slack, most_ends);
    for (int end : point.ends) {
        grower.grow_from(end, -1);
        // The teeth of a comb often hold just one end of a chain.
        if (!point.directed && point.far_end(end) != end)
            grower.grow_from(end, point.far_end(end));
    }
    return std::move(grower.sets);
}

} // namespace steinercut
