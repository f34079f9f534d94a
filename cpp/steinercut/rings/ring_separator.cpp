#include "steinercut/rings/ring_separator.hpp"

#include "steinercut/rings/assignment_cuts.hpp"
#include "steinercut/rings/balls.hpp"
#include "steinercut/rings/matchings.hpp"
#include "steinercut/rings/paths.hpp"
#include "steinercut/rings/subtours.hpp"
#include "steinercut/tolerances.hpp"

namespace steinercut {

namespace {
/// The subtour cuts of one set differ only in their customer, so a few do the work of all.
constexpr int subtour_cuts_per_set = 5;
/// The slower families run only while the quick ones fill less than one in so many places.
constexpr int places_per_quick_cut = 4;
} // namespace

RingSeparator::RingSeparator(RingModel model, Flags return_trips, Settings settings)
    : model_(std::move(model)), return_trips_(std::move(return_trips)), settings_(settings) {}

Round RingSeparator::separate(Values columns, Effort effort, int limit, unsigned seed,
                              const Deadline &deadline) const {
    std::vector<double> values(columns.begin(), columns.end());
    for (int edge : members_of(return_trips_))
        values[edge] *= 2;
    RingPoint point(model_, values, tolerances::clear_violation, true);
    if (effort != Effort::integer)
        point.deadline = deadline;
    point.threads = settings_.threads;
    const bool several_depots = model_.node_count() - std::ssize(model_.customers()) > 1;

    Round round;
    round.run(Family::pair, [&] { return pair_cuts(point); });
    const bool by_balls = effort == Effort::heuristic && settings_.assignment;
    round.run(Family::connectivity, [&] {
        if (by_balls && !settings_.payments)
            return ball_subtour_cuts(point, *settings_.assignment);
        return subtour_cuts(point, subtour_cuts_per_set);
    });
    // The published search takes a flow for each two customers next to a depot, and for each third.
    const bool is_too_slow = settings_.as_published && effort == Effort::heuristic;
    if (several_depots && !is_too_slow)
        round.run(Family::path_elimination, [&] {
            return settings_.as_published ? path_elimination_cuts(point)
                                          : homecoming_cuts(point, return_trips_);
        });
    if (effort != Effort::integer && settings_.as_published) {
        round.run(Family::parity, [&] { return two_matching_cuts(point, tolerances::lp_noise); });
    } else if (effort == Effort::exact && !deadline.expired() &&
               std::ssize(round.cuts) < limit / places_per_quick_cut) {
        round.run(Family::parity, [&] { return single_edge_parity_cuts(point, return_trips_); });
        if (settings_.shrinkings > 0)
            round.run(Family::comb,
                      [&] { return ring_comb_cuts(point, settings_.shrinkings, seed); });
        // Beside other cuts these only slow the LP; they are worth a try before branching.
        if (settings_.odd_holes && round.cuts.empty())
            round.run(Family::odd_hole, [&] { return odd_hole_cuts(point); });
    }
    round.cuts = best_cuts(std::move(round.cuts), Ranking::efficacy, limit);
    if (settings_.payments)
        round.run(Family::assignment, [&] {
            const auto find = by_balls ? ball_assignment_cuts : assignment_cuts;
            return best_cuts(find(point, *settings_.assignment), Ranking::violation,
                             model_.node_count());
        });
    for (Cut &cut : round.cuts)
        for (Term &term : cut.terms)
            if (term.column < std::ssize(return_trips_) && return_trips_[term.column])
                term.coefficient *= 2;
    return round;
}

} // namespace steinercut
