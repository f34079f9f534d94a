#include "steinercut/covering/cover_separator.hpp"

#include "steinercut/covering/reach_cuts.hpp"

namespace steinercut {

namespace {
/// A cut is forgotten once it has had this much slack for so many rounds.
constexpr double idle_slack = 0.5;
constexpr int idle_rounds = 30;
} // namespace

Round CoverSeparator::separate(Values point, Effort effort, const WindowEffort &windows, int limit,
                               const Deadline &deadline) {
    Round round;
    if (effort == Effort::integer) {
        // A whole point is judged in full, even after the deadline.
        round.run(Family::connectivity, [&] {
            return reach_cuts(task_, point, tolerances::clear_violation, Deadline(infinity));
        });
        return round;
    }
    round.run(Family::connectivity,
              [&] { return reach_cuts(task_, point, tolerances::clear_violation, deadline); });
    round.run(Family::parity,
              [&] { return odd_sets_.separate(point, tolerances::clear_violation); });
    ++round_;
    std::vector<const Cut *> tight;
    for (Pooled &pooled : pool_) {
        pooled.cut.violation = -pooled.cut.slack(point);
        if (pooled.cut.violation > tolerances::useful_violation)
            round.cuts.push_back(pooled.cut);
        else if (-pooled.cut.violation < idle_slack)
            tight.push_back(&pooled.cut);
        if (-pooled.cut.violation < idle_slack)
            pooled.used = round_;
    }
    if (effort == Effort::exact)
        round.run(Family::zero_half,
                  [&] { return window_cuts(task_, point, tight, windows, random_, deadline); });
    round.cuts = best_cuts(std::move(round.cuts), Ranking::efficacy, limit);
    // The violated cuts of the pool were ranked with the rest, and the chosen ones return to it.
    std::erase_if(pool_, [&](const Pooled &pooled) {
        return pooled.used + idle_rounds < round_ ||
               pooled.cut.violation > tolerances::useful_violation;
    });
    for (const Cut &cut : round.cuts)
        pool_.push_back({cut, round_});
    return round;
}

} // namespace steinercut
