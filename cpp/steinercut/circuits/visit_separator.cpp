#include "steinercut/circuits/visit_separator.hpp"

#include "steinercut/circuits/visit_parity.hpp"
#include "steinercut/separators/connectivity.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace steinercut {

namespace {

enum VisitFamily { connectivity, pool, zero_half };
constexpr std::array visit_family_names = {"connectivity", "pool", "zero-half"};

using tolerances::fine_violation;
using tolerances::useful_violation;

/// The pool is searched in every round, so it keeps only cuts that were tight this recently.
constexpr long most_idle_rounds = 150;
/// A cut that the steady point does not violate counts with this share of its violation.
constexpr double fleeting_share = 0.1;
/// A set is worth branching on if its slack is this far from 0 and 1, and it has so few nodes.
constexpr double least_branching_slack = 0.2;
constexpr int most_branching_nodes = 40;

/// The row of a set without node 0, stated on the smaller side.
VisitCut subtour_of(const VisitPoint &point, Nodes set) {
    const int witness = point.likeliest(set);
    if (2 * std::ssize(set) > point.node_count()) {
        Flags outside(point.node_count(), 1);
        for (int node : set)
            outside[node] = 0;
        set = members_of(outside);
    }
    return subtour_with_witness(std::move(set), witness);
}

// As much enters a set as leaves it, so directions do not matter to the search.
std::vector<Nodes> violated_sets(const VisitPoint &point) {
    Demands demands{point.visit, Flags(point.node_count(), 0)};
    for (double &demand : demands.demand)
        demand *= 2;
    demands.root[0] = 1;
    std::vector<Nodes> sets;
    for (Cut &cut : component_cuts(point.support, point.value, demands, 0, 2 * fine_violation))
        sets.push_back(std::move(cut.nodes));
    for (Cut &cut : connectivity_cuts(point.support, point.value, demands, 4 * fine_violation))
        sets.push_back(std::move(cut.nodes));
    return sets;
}

/// Grows a set from `start` by the node that adds least slack. It is kept whenever it has at most
/// `most_slack` and cannot grow for free.
void grow_sets(const VisitPoint &point, int start, double most_slack, int most_nodes,
               std::set<Nodes> &sets) {
    // The value of the arcs between each node and the set.
    std::vector<double> tie(point.node_count(), 0);
    Nodes members, frontier;
    Flags seen = flags_of(point.node_count(), std::array{0, start});
    double slack = 0;
    double likeliest = point.visit[start];
    const auto loss = [&](int node) { return std::min(point.visit[node], likeliest) - tie[node]; };
    for (int node = start; std::ssize(members) < most_nodes;) {
        members.insert(std::ranges::lower_bound(members, node), node);
        for (auto [next, arc] : point.support.arcs(node)) {
            tie[next] += point.value[arc];
            if (!std::exchange(seen[next], 1))
                frontier.push_back(next);
        }
        const auto best = std::ranges::min_element(frontier, {}, loss);
        const bool is_last = best == frontier.end();
        if (members.size() > 1 && slack <= most_slack && (is_last || loss(*best) > fine_violation))
            sets.insert(members);
        if (is_last)
            return;
        node = *best;
        frontier.erase(best);
        slack += loss(node);
        likeliest = std::max(likeliest, point.visit[node]);
    }
}

std::set<Nodes> grown_sets(const VisitPoint &point, double most_slack, int most_nodes) {
    std::set<Nodes> sets;
    for (int start = 1; start < point.node_count(); ++start)
        if (point.visit[start] > 0)
            grow_sets(point, start, most_slack, most_nodes, sets);
    return sets;
}

/// The subtour rows of the ends of each arc, and of grown sets, that have at most this slack.
std::vector<VisitCut> near_tight_subtours(const VisitPoint &point, const CycleEffort &effort) {
    std::set<Nodes> sets = grown_sets(point, effort.most_slack, effort.most_set_ends);
    for (auto [tail, head] : point.support.edges())
        if (tail > 0 && head > 0)
            sets.insert({std::min(tail, head), std::max(tail, head)});
    std::vector<VisitCut> cuts;
    for (const Nodes &set : sets)
        if (VisitCut cut = subtour_of(point, set); point.slack(cut) <= effort.most_slack)
            cuts.push_back(std::move(cut));
    return cuts;
}

/// The violated cuts of one round.
class Harvest {
  public:
    struct Candidate {
        VisitCut cut;
        CircuitCut row;
        VisitFamily family;
        double merit;
    };

    Harvest(const Graph &graph, const VisitPoint &point, const VisitPoint &steady)
        : point_(point), steady_(steady), on_graph_(graph) {}

    void offer(const VisitCut &cut, VisitFamily family) {
        const double violation = -point_.slack(cut);
        const double least = family == connectivity ? fine_violation : useful_violation;
        if (violation <= least || !hashes_.insert(cut.hash()).second)
            return;
        auto [row, entries] = sparse_row(cut, on_graph_);
        const double depth = std::max(-steady_.slack(cut), fleeting_share * violation);
        candidates_.push_back({cut, std::move(row), family, depth / std::sqrt(entries + 1.0)});
    }

    std::vector<Candidate> best(int most) {
        std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::merit);
        if (std::ssize(candidates_) > most)
            candidates_.erase(candidates_.begin() + most, candidates_.end());
        return std::move(candidates_);
    }

  private:
    const VisitPoint &point_, &steady_;
    CutReader on_graph_;
    std::vector<Candidate> candidates_;
    std::unordered_set<std::uint64_t> hashes_;
};

} // namespace

CircuitRound VisitSeparator::separate(const Columns &columns, Values value, Values steady_value,
                                      Values, const CycleEffort &effort, const Deadline &deadline) {
    ++round_;
    const VisitPoint point(columns.graph(), value), steady(columns.graph(), steady_value);
    Harvest harvest(columns.graph(), point, steady);
    CircuitRound round;
    for (const char *family : visit_family_names)
        round.tallies.push_back({family, 0, 0});
    const auto timed = [&](VisitFamily family, auto search) {
        const Deadline timer;
        search();
        round.tallies[family].seconds = timer.elapsed();
    };

    std::vector<const VisitCut *> known;
    timed(pool, [&] {
        for (auto &[cut, used] : pool_) {
            const double slack = point.slack(cut);
            if (slack < fine_violation)
                used = round_;
            if (slack < -useful_violation)
                harvest.offer(cut, pool);
            else if (slack <= 2 * effort.most_slack && steady.slack(cut) <= effort.most_slack)
                known.push_back(&cut);
        }
    });
    std::vector<VisitCut> subtours;
    timed(connectivity, [&] {
        for (Nodes &set : violated_sets(point))
            harvest.offer(subtour_of(point, std::move(set)), connectivity);
        subtours = near_tight_subtours(steady, effort);
        for (const VisitCut &cut : subtours)
            harvest.offer(cut, connectivity);
    });
    if (effort.parity.windows_per_end > 0)
        timed(zero_half, [&] {
            for (const VisitCut &cut : subtours)
                known.push_back(&cut);
            for (const VisitCut &cut :
                 visit_parity_cuts(steady, known, effort.parity, random_, deadline))
                harvest.offer(cut, zero_half);
        });

    std::erase_if(pool_, [&](const Pooled &old) { return round_ - old.used > most_idle_rounds; });
    for (auto &[cut, row, family, merit] : harvest.best(effort.most_cuts)) {
        append(round.cuts, std::move(row));
        ++round.tallies[family].cuts;
        if (family != pool)
            pool_.push_back({std::move(cut), round_});
    }
    return round;
}

CircuitCuts VisitSeparator::branching_sets(const Columns &columns, Values value, Values length,
                                           int most) const {
    const Graph &graph = columns.graph();
    const VisitPoint point(graph, value);
    CutReader on_graph(graph);
    struct Rated {
        double promise;
        VisitCut cut;
    };
    std::vector<Rated> rated;
    for (const Nodes &set : grown_sets(point, 1 - least_branching_slack, most_branching_nodes)) {
        VisitCut cut = subtour_of(point, set);
        const double slack = point.slack(cut);
        if (slack < least_branching_slack)
            continue;
        // More of the gap lies where the arcs in doubt are long.
        double around = 0;
        on_graph.for_arcs(cut.table, [&](int arc, int from, int to) {
            around += from != to ? value[arc] * length[arc] : 0;
        });
        rated.push_back({around * slack * (1 - slack) / (1 + slack), std::move(cut)});
    }
    std::ranges::stable_sort(rated, std::greater{}, &Rated::promise);
    CircuitCuts chosen;
    for (int index = 0; index < std::min<int>(most, std::ssize(rated)); ++index)
        append(chosen, sparse_row(rated[index].cut, on_graph).first);
    return chosen;
}

} // namespace steinercut
