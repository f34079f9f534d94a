#include "steinercut/separators/two_index.hpp"

#include "steinercut/graph/boundary.hpp"
#include "steinercut/separators/steiner_cuts.hpp"

#include <algorithm>
#include <cmath>

namespace steinercut {

namespace {
/// The paper's components hold the edges of value at least 0.2, then at least 0.1.
constexpr std::array thresholds = {0.2 - tolerances::lp_zero, 0.1 - tolerances::lp_zero};
constexpr double tolerance = tolerances::clear_violation;
using tolerances::rounds_to_one;
/// The row of a larger set would be too dense when halved.
constexpr int most_halved_nodes = 30;
/// Parity cuts are many, and the LP evades most. So they wait until a round has few others, and
/// short of `Effort::exact` only deep ones are taken.
constexpr int few_cuts = 10;
constexpr double deep_violation = 0.1;

/// Cuts with a tooth in common mostly mend one fault, so only the best of them is kept.
std::vector<ToothedCut> with_own_teeth(std::vector<ToothedCut> found, int edge_count) {
    const auto efficacy = [](const ToothedCut &cut) {
        return (1 - cut.weight) / std::sqrt(cut.teeth.size() + cut.others.size());
    };
    std::ranges::stable_sort(found, std::greater(), efficacy);
    Flags is_taken(edge_count);
    std::vector<ToothedCut> kept;
    for (ToothedCut &cut : found) {
        if (std::ranges::any_of(cut.teeth, [&](int edge) { return is_taken[edge]; }))
            continue;
        for (int edge : cut.teeth)
            is_taken[edge] = true;
        kept.push_back(std::move(cut));
    }
    return kept;
}
} // namespace

TwoIndexSeparator::TwoIndexSeparator(Graph graph, Flags customer, Flags depot, Flags stop,
                                     DepotRule rule)
    : graph_(std::move(graph)), customer_(std::move(customer)), stop_(std::move(stop)),
      demands_{terminal_demands(customer_).demand, std::move(depot)}, rule_(rule) {}

Cuts TwoIndexSeparator::in_both_columns(Cuts cuts, double sign) const {
    for (Cut &cut : cuts)
        for (const Term &term : std::vector(cut.terms))
            cut.terms.push_back({term.column + graph_.edge_count(), sign * term.coefficient});
    return cuts;
}

// Where routes share edges y may exceed 1, and only the teeth can count x - y: inequality (20).
// With all teeth crossed exactly once, some other edge of the cut is used.
Cuts TwoIndexSeparator::parity_rows(std::vector<ToothedCut> found) const {
    Cuts cuts = in_both_columns(cocircuit_rows(std::move(found)), -1);
    if (rule_ == DepotRule::own_routes)
        for (Cut &cut : cuts)
            std::erase_if(cut.terms, [&](Term term) {
                return term.column >= graph_.edge_count() && term.coefficient < 0;
            });
    return cuts;
}

Cuts TwoIndexSeparator::connectivity_rows(Values point, Values total,
                                          std::optional<double> threshold) const {
    if (rule_ != DepotRule::located)
        return in_both_columns(separate_connectivity(graph_, total, demands_, threshold, tolerance),
                               1);
    const DepotColumns columns(graph_);
    Cuts cuts = location_cuts(graph_, total, point.subspan(columns.open(0), graph_.node_count()),
                              demands_.root, customer_, threshold, tolerance);
    // Those rows have z and then the sites. Adding m turns z into y and puts the sites in place.
    for (Cut &cut : cuts) {
        const std::size_t count = cut.terms.size();
        for (std::size_t index = 0; index < count; ++index) {
            if (cut.terms[index].column < graph_.edge_count())
                cut.terms.push_back(cut.terms[index]);
            cut.terms[index].column += graph_.edge_count();
        }
    }
    return cuts;
}

// The degrees in S add up to z(delta(S)) + 2 z(E(S)), so this is the same row, divided by two. Its
// numbers are still whole, and a solver can round it in ways that the even row would hide.
void TwoIndexSeparator::halve(Cut &cut) const {
    const int count = graph_.node_count();
    const Nodes side =
        2 * std::ssize(cut.nodes) < count ? cut.nodes : complement_of(count, cut.nodes);
    if (std::ssize(side) > most_halved_nodes)
        return;
    std::erase_if(cut.terms, [&](Term term) { return term.column < 2 * graph_.edge_count(); });
    for (Term &term : cut.terms)
        term.coefficient /= 2;
    cut.rhs /= 2;
    const std::vector<int> within = Boundary(graph_).within(side);
    cut.add(within, -1);
    cut.add(within, -1, graph_.edge_count());
    cut.add(side, 1, visits(0));
    cut.normalise();
}

Cuts TwoIndexSeparator::initial_rows() const {
    // Each of these sets is a component of some point, and so the row that separation gives there.
    std::vector<double> point(column_count(), 0);
    std::vector<double> joining(graph_.edge_count(), 0);
    Cuts rows = connectivity_rows(point, joining, rounds_to_one);
    for (int edge = 0; edge < graph_.edge_count(); ++edge)
        if (customer_[graph_.edge(edge).tail] && customer_[graph_.edge(edge).head])
            joining[edge] = 1;
    std::ranges::move(connectivity_rows(point, joining, rounds_to_one), std::back_inserter(rows));
    for (Cut &row : rows)
        halve(row);

    std::vector<ToothedCut> single_teeth;
    for (int node = 0; node < graph_.node_count(); ++node)
        for (Arc tooth : graph_.arcs(node)) {
            ToothedCut &cut = single_teeth.emplace_back();
            cut.teeth = {tooth.edge};
            for (Arc arc : graph_.arcs(node))
                if (arc.edge != tooth.edge)
                    cut.others.push_back(arc.edge);
        }
    std::ranges::move(parity_rows(std::move(single_teeth)), std::back_inserter(rows));
    return best_cuts(std::move(rows), Ranking::violation, std::numeric_limits<int>::max());
}

Round TwoIndexSeparator::separate(Values point, Effort effort, int limit) const {
    const Values x = point.first(graph_.edge_count());
    const Values y = point.subspan(x.size(), x.size());
    std::vector<double> total;
    std::vector<double> as_tooth;
    std::vector<double> as_other;
    for (int edge = 0; edge < graph_.edge_count(); ++edge) {
        total.push_back(x[edge] + y[edge]);
        as_tooth.push_back(std::max(1 - x[edge] + y[edge], 0.0));
        as_other.push_back(std::max(x[edge] - (rule_ == DepotRule::own_routes ? 0 : y[edge]), 0.0));
    }
    const ToothedCutFinder finder(graph_, std::move(as_tooth), std::move(as_other),
                                  effort == Effort::exact ? tolerance : deep_violation);
    const auto best_parity_rows = [&](std::vector<ToothedCut> found) {
        return parity_rows(with_own_teeth(std::move(found), graph_.edge_count()));
    };
    const auto component_rows = [&](double threshold) {
        return connectivity_rows(point, total, threshold);
    };

    Round round;
    const auto heuristic_then_exact = [&](Family family, auto heuristic, auto exact) {
        for (double threshold : thresholds)
            if (round.run(family, [&] { return heuristic(threshold); }))
                return;
        round.run(family, exact);
    };
    round.run(Family::parity, [&] { return best_parity_rows(finder.at_nodes()); });
    if (effort == Effort::integer) {
        round.run(Family::connectivity, [&] { return component_rows(rounds_to_one); });
        if (rule_ != DepotRule::passable)
            round.run(Family::return_to_depot, [&] {
                return return_to_depot_cuts(graph_, point.first(visits(0)), demands_.root,
                                            rule_ == DepotRule::located, rounds_to_one, tolerance);
            });
    } else {
        heuristic_then_exact(Family::connectivity, component_rows,
                             [&] { return connectivity_rows(point, total, std::nullopt); });
        heuristic_then_exact(
            Family::steiner_set,
            [&](double threshold) {
                return steiner_component_cuts(graph_, x, y, stop_, threshold, tolerance);
            },
            [&] { return steiner_set_cuts(graph_, x, y, stop_, tolerance); });
        if (std::ssize(round.cuts) < few_cuts)
            heuristic_then_exact(
                Family::parity,
                [&](double threshold) { return best_parity_rows(finder.at_components(threshold)); },
                [&] { return best_parity_rows(finder.exactly()); });
        round.run(Family::dead_end, [&] { return dead_end_cuts(graph_, x, stop_, tolerance); });
    }
    round.cuts = best_cuts(std::move(round.cuts), Ranking::efficacy, limit);
    for (Cut &cut : round.cuts)
        if (cut.family == static_cast<int>(Family::connectivity))
            halve(cut);
    return round;
}

} // namespace steinercut
