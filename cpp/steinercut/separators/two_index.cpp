#include "steinercut/separators/two_index.hpp"

#include "steinercut/graph/boundary.hpp"
#include "steinercut/graph/partition.hpp"
#include "steinercut/separators/odd_cuts.hpp"
#include "steinercut/separators/steiner_cuts.hpp"

namespace steinercut {

namespace {
// The paper's components hold the edges of value at least 0.2, then at least 0.1.
constexpr std::array thresholds = {0.2 - 1e-9, 0.1 - 1e-9};
// Well above the solvers' feasibility tolerance, so that a row is not found again once added.
constexpr double tolerance = 1e-3;
} // namespace

TwoIndexSeparator::TwoIndexSeparator(Graph graph, Flags terminal)
    : graph_(std::move(graph)), terminal_(std::move(terminal)),
      demands_(terminal_demands(terminal_)) {}

Cuts TwoIndexSeparator::in_both_columns(Cuts cuts, double sign) const {
    for (Cut &cut : cuts)
        for (const Term &term : std::vector(cut.terms))
            cut.terms.push_back({term.column + graph_.edge_count(), sign * term.coefficient});
    return cuts;
}

Cuts TwoIndexSeparator::initial_rows() const {
    Boundary boundary(graph_);
    Cuts connectivity, parity;
    const auto connect = [&](const Nodes &set) {
        connectivity.emplace_back().add(boundary.crossing(set), 1);
        connectivity.back().rhs = 2;
    };
    const Nodes terminals = members_of(terminal_);
    if (terminals.size() > 1)
        for (int node : terminals)
            connect({node});
    const auto joins_terminals = [&](int edge) {
        return terminal_[graph_.edge(edge).tail] && terminal_[graph_.edge(edge).head];
    };
    for (const Nodes &set : components(graph_, joins_terminals).classes())
        if (set.size() > 1 && set.size() < terminals.size())
            connect(set);
    for (int node = 0; node < graph_.node_count(); ++node)
        for (Arc tooth : graph_.arcs(node)) {
            Cut &cut = parity.emplace_back();
            for (Arc arc : graph_.arcs(node))
                cut.terms.push_back({arc.edge, arc.edge == tooth.edge ? -1.0 : 1.0});
        }

    Cuts rows = in_both_columns(std::move(connectivity), 1);
    for (Cut &cut : in_both_columns(std::move(parity), -1))
        rows.push_back(std::move(cut));
    for (int edge = 0; edge < graph_.edge_count(); ++edge)
        rows.emplace_back().terms = {{edge, 1}, {edge + graph_.edge_count(), -1}};
    return best_cuts(std::move(rows), Ranking::violation, std::numeric_limits<int>::max());
}

Round TwoIndexSeparator::separate(Values point, Effort effort, int limit) const {
    const Values x = point.first(graph_.edge_count()), y = point.last(graph_.edge_count());
    std::vector<double> total, odd;
    for (int edge = 0; edge < graph_.edge_count(); ++edge) {
        total.push_back(x[edge] + y[edge]);
        odd.push_back(x[edge] - y[edge]);
    }
    const ToothedCutFinder finder = cocircuit_finder(graph_, odd, tolerance);
    const auto parity_rows = [&](std::vector<ToothedCut> found) {
        return in_both_columns(cocircuit_rows(std::move(found)), -1);
    };
    const auto component_rows = [&](double threshold) {
        return in_both_columns(component_cuts(graph_, total, demands_, threshold, tolerance), 1);
    };

    Round round;
    const auto heuristic_then_exact = [&](Family family, auto heuristic, auto exact) {
        for (double threshold : thresholds)
            if (round.run(family, [&] { return heuristic(threshold); }))
                return;
        if (effort == Effort::exact)
            round.run(family, exact);
    };
    round.run(Family::parity, [&] { return parity_rows(finder.at_nodes()); });
    if (effort == Effort::integer) {
        round.run(Family::connectivity, [&] { return component_rows(0.5); });
    } else {
        heuristic_then_exact(Family::connectivity, component_rows, [&] {
            return in_both_columns(connectivity_cuts(graph_, total, demands_, tolerance), 1);
        });
        heuristic_then_exact(
            Family::steiner_set,
            [&](double threshold) {
                return steiner_component_cuts(graph_, x, y, terminal_, threshold, tolerance);
            },
            [&] { return steiner_set_cuts(graph_, x, y, terminal_, tolerance); });
        heuristic_then_exact(
            Family::parity,
            [&](double threshold) { return parity_rows(finder.at_components(threshold)); },
            [&] { return parity_rows(finder.exactly()); });
        round.run(Family::dead_end, [&] { return dead_end_cuts(graph_, x, terminal_, tolerance); });
    }
    round.cuts = best_cuts(std::move(round.cuts), Ranking::efficacy, limit);
    return round;
}

} // namespace steinercut
