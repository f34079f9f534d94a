#include "steinercut/cycles/tight_sets.hpp"

#include <algorithm>
#include <random>
#include <unordered_set>

namespace steinercut {

namespace {

bool may_join(const CyclePoint &point, int node) {
    return point.is_end[node] && (node >= point.depot_count || point.depot_count == 1);
}

/// Grows a set by the end most strongly tied to it, and keeps each stage that is near tight.
class SetGrower {
  public:
    SetGrower(const CyclePoint &point, double most_slack, int most_ends)
        : point_(point), most_slack_(most_slack), most_ends_(most_ends),
          tie_(point.support.node_count(), 0), inside_(tie_.size(), 0), key_(tie_.size()) {
        std::ranges::generate(key_, std::mt19937_64());
    }

    void grow_from(int start, int avoided) {
        // That of the subtour row x(S) <= y(S) - y_k, for the likeliest node k.
        double slack = 0;
        likeliest_ = point_.visit[start];
        std::uint64_t hash = key_[start];
        add(start);
        while (std::ssize(members_) < most_ends_ && 2 * members_.size() < point_.ends.size() + 2) {
            const int next = take_best(avoided);
            if (next < 0)
                break;
            slack += loss(next);
            likeliest_ = std::max(likeliest_, point_.visit[next]);
            hash ^= key_[next];
            add(next);
            const bool one_chain = members_.size() == 2 && point_.far_end(start) == next;
            const bool matters =
                slack < -tolerances::fine_violation || slack + (1 - likeliest_) <= most_slack_;
            if (matters && !one_chain && seen_.insert(hash).second)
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
    double loss(int node) const { return std::min(point_.visit[node], likeliest_) - tie_[node]; }

    int take_best(int avoided) {
        const auto harm = [&](int node) { return node == avoided ? infinity : loss(node); };
        const auto best = std::ranges::min_element(frontier_, {}, harm);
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
        if (inside_[node] || !may_join(point_, node))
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
    /// The largest y in the set.
    double likeliest_ = 1;
    /// The value of the arcs between each node and the set.
    std::vector<double> tie_;
    Flags inside_;
    std::vector<std::uint64_t> key_;
    std::unordered_set<std::uint64_t> seen_;
    Nodes members_, frontier_;
};

} // namespace

std::vector<Nodes> near_tight_sets(const CyclePoint &point, double most_slack, int most_ends) {
    SetGrower grower(point, most_slack, most_ends);
    for (int end : point.ends) {
        if (!may_join(point, end))
            continue;
        grower.grow_from(end, -1);
        // The teeth of a comb often hold just one end of a chain.
        if (!point.directed && point.far_end(end) != end)
            grower.grow_from(end, point.far_end(end));
    }
    return std::move(grower.sets);
}

} // namespace steinercut
