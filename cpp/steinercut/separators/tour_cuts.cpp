#include "steinercut/separators/tour_cuts.hpp"

#include "steinercut/graph/boundary.hpp"
#include "steinercut/separators/combs.hpp"
#include "steinercut/separators/connectivity.hpp"

#include <algorithm>

namespace steinercut {

namespace {

constexpr double tolerance = tolerances::fine_violation;
/// The edges within a set grow with the square of its size; beyond this, its boundary is shorter.
constexpr std::size_t largest_written_inside = 16;
/// A prime, so that consecutive seeds pick roots far apart in the list.
constexpr unsigned root_stride = 7919;

bool written_inside(const Nodes &set, TourKind kind) {
    return kind == TourKind::cycle && set.size() <= largest_written_inside;
}

void keep_smaller_side(Nodes &set, int node_count) {
    if (2 * std::ssize(set) <= node_count)
        return;
    Flags outside(node_count, 1);
    for (int node : set)
        outside[node] = 0;
    set = members_of(outside);
}

// Each cut is sought from a root on its far side, so a second root finds other ones.
std::vector<SetCut> disconnected_sets(const Graph &graph, Values value, const Flags &terminal,
                                      unsigned seed) {
    Demands demands = terminal_demands(terminal);
    const Nodes terminals = members_of(terminal);
    std::vector<SetCut> found;
    if (terminals.empty())
        return found;
    for (Cut &cut : component_cuts(graph, value, demands, tolerances::lp_zero, tolerance))
        found.push_back({{std::move(cut.nodes)}});
    const int root = terminals[(seed * root_stride) % terminals.size()];
    demands.root = flags_of(graph.node_count(), {&root, 1});
    for (Cut &cut : connectivity_cuts(graph, value, demands, tolerance))
        found.push_back({{std::move(cut.nodes)}});
    return found;
}

} // namespace

Cuts set_cut_rows(const Graph &graph, std::span<const SetCut> cuts, TourKind kind) {
    Boundary boundary(graph);
    Cuts rows;
    for (const SetCut &cut : cuts) {
        Cut &row = rows.emplace_back();
        row.rhs = cut.rhs;
        for (const Nodes &set : cut.sets) {
            if (written_inside(set, kind)) {
                row.add(boundary.within(set), -2);
                row.rhs -= 2 * static_cast<double>(set.size());
            } else {
                row.add(boundary.crossing(set), 1);
            }
        }
        row.normalise();
    }
    return rows;
}

void subtract_cycle_rows(std::span<const SetCut> cuts, Values dual, int node_count,
                         std::span<double> cost) {
    const auto row = [&](int node) { return cost.subspan(std::size_t(node) * node_count); };
    // An edge of delta(S) is counted once for each end in S, less twice if both are.
    std::vector<double> at_node(node_count, 0);
    for (std::size_t index = 0; index < cuts.size(); ++index) {
        if (dual[index] == 0)
            continue;
        for (const Nodes &set : cuts[index].sets)
            for (int u : set) {
                if (!written_inside(set, TourKind::cycle))
                    at_node[u] += dual[index];
                for (int v : set)
                    row(u)[v] += 2 * dual[index];
            }
    }
    for (int u = 0; u < node_count; ++u)
        for (int v = 0; v < node_count; ++v)
            row(u)[v] -= at_node[u] + at_node[v];
}

TourRound separate_tour(const Graph &graph, Values value, const Flags &terminal, TourKind kind,
                        int shrinkings, int limit, unsigned seed, const Deadline &deadline) {
    Round round;
    std::vector<SetCut> sets;
    const auto rows_of = [&](std::vector<SetCut> found) {
        for (SetCut &cut : found)
            for (Nodes &set : cut.sets)
                keep_smaller_side(set, graph.node_count());
        Cuts rows = set_cut_rows(graph, found, kind);
        for (Cut &row : rows)
            row.violation = -row.slack(value);
        std::ranges::move(found, std::back_inserter(sets));
        return rows;
    };
    round.run(Family::connectivity,
              [&] { return rows_of(disconnected_sets(graph, value, terminal, seed)); });
    if (shrinkings > 0)
        round.run(Family::comb, [&] {
            return rows_of(comb_cuts(graph, value, terminal, shrinkings, seed, deadline));
        });

    TourRound best;
    best.rows.seconds = round.seconds;
    for (int index : rank_cuts(round.cuts, Ranking::efficacy, limit)) {
        if (round.cuts[index].violation <= tolerance)
            break;
        best.rows.cuts.push_back(std::move(round.cuts[index]));
        best.sets.push_back(std::move(sets[index]));
    }
    return best;
}

} // namespace steinercut
