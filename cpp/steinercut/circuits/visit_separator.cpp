#include "steinercut/circuits/visit_separator.hpp"

#include "steinercut/circuits/homecoming.hpp"
#include "steinercut/cycles/sparse_form.hpp"

#include <stdexcept>

namespace steinercut {

void VisitSeparator::require_fitting(const Columns &columns) const {
    if (columns.graph().node_count() != std::ssize(rules_.prize))
        throw std::invalid_argument("expected one prize per node");
    for (int depot = 0; depot < rules_.depot_count; ++depot)
        for (Arc arc : columns.graph().arcs(depot))
            if (arc.node < rules_.depot_count)
                throw std::invalid_argument("an arc joins two depots");
}

CircuitRound VisitSeparator::separate(const Columns &columns, Values value, Values steady_value,
                                      Values length, const CycleEffort &effort,
                                      const Deadline &deadline) {
    require_fitting(columns);
    const Graph &graph = columns.graph();
    const VisitPoint point(rules_, columns, value, length);
    const VisitPoint steady(rules_, columns, steady_value, length);
    CircuitRound round = CircuitRound::of(
        cycles_.separate(graph, point, steady, length, effort, deadline), CircuitCut::with_visits);
    if (rules_.depot_count == 1)
        return round;

    const Deadline timer;
    std::vector<SharedCut> homecomings;
    CutReader reader(graph);
    for (ClassCut &cut : ring_homecoming_cuts(point)) {
        choose_sparse_form(cut, reader, false);
        homecomings.push_back(std::make_shared<ClassCut>(std::move(cut)));
        append(round.cuts, CircuitCut::with_visits(homecomings.back()));
    }
    cycles_.remember(homecomings);
    round.tallies.push_back({"path-elimination", int(homecomings.size()), timer.elapsed()});
    return round;
}

CircuitCuts VisitSeparator::branching_sets(const Columns &columns, Values value, Values length,
                                           int most) const {
    require_fitting(columns);
    const VisitPoint point(rules_, columns, value, length);
    CircuitCuts chosen;
    for (const SharedCut &cut : cycles_.branching_sets(columns.graph(), point, length, most))
        append(chosen, CircuitCut::with_visits(cut));
    return chosen;
}

} // namespace steinercut
