#include "steinercut/separators/two_index.hpp"

#include "steinercut/separators/steiner_cuts.hpp"

#include <algorithm>

namespace steinercut {

namespace {
/// The paper's components hold the edges of value at least 0.2, then at least 0.1.
constexpr std::array thresholds = {0.2 - tolerances::lp_zero, 0.1 - tolerances::lp_zero};
constexpr double tolerance = tolerances::clear_violation;
using tolerances::rounds_to_one;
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

Cuts TwoIndexSeparator::initial_rows() const {
    // Each of these sets is a component of some point, and so the row that separation gives there.
    std::vector<double> point(column_count(), 0);
    std::vector<double> joining(graph_.edge_count(), 0);
    Cuts rows = connectivity_rows(point, joining, rounds_to_one);
    for (int edge = 0; edge < graph_.edge_count(); ++edge)
        if (customer_[graph_.edge(edge).tail] && customer_[graph_.edge(edge).head])
            joining[edge] = 1;
    std::ranges::move(connectivity_rows(point, joining, rounds_to_one), std::back_inserter(rows));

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
    const ToothedCutFinder finder(graph_, std::move(as_tooth), std::move(as_other), tolerance);
    const auto component_rows = [&](double threshold) {
        return connectivity_rows(point, total, threshold);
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
        round.run(Family::connectivity, [&] { return component_rows(rounds_to_one); });
        if (rule_ != DepotRule::passable)
            round.run(Family::return_to_depot, [&] {
                return return_to_depot_cuts(graph_, point, demands_.root,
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
        heuristic_then_exact(
            Family::parity,
            [&](double threshold) { return parity_rows(finder.at_components(threshold)); },
            [&] { return parity_rows(finder.exactly()); });
        round.run(Family::dead_end, [&] { return dead_end_cuts(graph_, x, stop_, tolerance); });
    }
    round.cuts = best_cuts(std::move(round.cuts), Ranking::efficacy, limit);
    return round;
}

} // namespace steinercut
