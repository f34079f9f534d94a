#include "steinercut/covering/cover_separator.hpp"

#include "steinercut/covering/reach_cuts.hpp"

namespace steinercut {

namespace {

/// A cut is forgotten once it has had this much slack for so many rounds.
constexpr double idle_slack = 0.5;
constexpr int idle_rounds = 30;
/// The weight of each new point in the mean.
constexpr double newest_share = 0.3;

Cuts violated(Cuts cuts, Values point) {
    for (Cut &cut : cuts)
        cut.violation = -cut.slack(point);
    std::erase_if(cuts, [](const Cut &cut) { return cut.violation < tolerances::clear_violation; });
    return cuts;
}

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
    if (mean_.empty())
        mean_.assign(point.begin(), point.end());
    for (std::size_t arc = 0; arc < point.size(); ++arc)
        mean_[arc] += newest_share * (point[arc] - mean_[arc]);
    for (Values at : {point, Values(mean_)}) {
        round.run(Family::connectivity, [&] {
            return violated(
                nearby_reach_cuts(task_, at, tolerances::clear_violation, random_, deadline),
                point);
        });
        round.run(Family::parity, [&] {
            return violated(odd_sets_.separate(at, tolerances::clear_violation), point);
        });
    }
    if (round.cuts.empty())
        round.run(Family::connectivity,
                  [&] { return reach_cuts(task_, point, tolerances::clear_violation, deadline); });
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
