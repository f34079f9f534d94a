#include "steinercut/separators/tour_cuts.hpp"

#include "steinercut/graph/boundary.hpp"
#include "steinercut/separators/combs.hpp"
#include "steinercut/separators/connectivity.hpp"

#include <algorithm>

namespace steinercut {

namespace {

constexpr double tolerance = tolerances::fine_violation;
/// A prime, so that consecutive seeds pick roots far apart in the list.
constexpr unsigned root_stride = 7919;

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

Cuts violated_rows(const Graph &graph, Values value, const std::vector<SetCut> &cuts,
                   double least_violation) {
    Boundary boundary(graph);
    Cuts rows;
    for (const SetCut &cut : cuts) {
        Cut row;
        row.rhs = cut.rhs;
        for (const Nodes &set : cut.sets)
            row.add(boundary.crossing(set), 1);
        row.violation = -row.slack(value);
        row.nodes = cut.sets.front();
        if (row.violation > least_violation)
            rows.push_back(std::move(row));
    }
    return rows;
}

Round separate_tour(const Graph &graph, Values value, const Flags &terminal, int shrinkings,
                    int limit, unsigned seed, const Deadline &deadline) {
    Round round;
    round.run(Family::connectivity, [&] {
        return violated_rows(graph, value, disconnected_sets(graph, value, terminal, seed),
                             tolerance);
    });
    if (shrinkings > 0)
        round.run(Family::comb, [&] {
            return violated_rows(graph, value,
                                 comb_cuts(graph, value, terminal, shrinkings, seed, deadline),
                                 tolerance);
        });
    round.cuts = best_cuts(std::move(round.cuts), Ranking::efficacy, limit);
    return round;
}

} // namespace steinercut
