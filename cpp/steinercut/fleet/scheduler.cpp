#include "steinercut/fleet/scheduler.hpp"

namespace steinercut {

double Scheduler::cost(int kind, std::span<const int> jobs) {
    const Fleet::Kind &own = fleet_.kinds[kind];
    for (int at = 0; at < std::ssize(jobs); ++at)
        position_[jobs[at]] = at;
    const bool fits = keeps_order_and_capacity(own, jobs);
    for (int job : jobs)
        position_[job] = -1;
    if (!fits)
        return infinity;

    const Steps steps(fleet_, kind);
    labels_.clear();
    steps.start([&](const Progress &ready) { labels_.push_back({ready, {0, 0}, 0, -1}); });
    std::size_t first = 0;
    for (int job : jobs) {
        const std::size_t end = labels_.size();
        for (std::size_t at = first; at < end; ++at) {
            const Progress from = labels_[at].progress;
            steps.go_on(from, job, [&](const Progress &done, Leg leg, int breaks_before) {
                add({done, leg, breaks_before, static_cast<int>(at)}, end);
            });
        }
        first = end;
        if (first == labels_.size())
            return infinity;
    }

    double best = infinity;
    for (std::size_t at = first; at < labels_.size(); ++at) {
        const Progress &from = labels_[at].progress;
        const Leg leg = steps.way_home(from);
        if (from.cost + leg.cost < best) {
            best = from.cost + leg.cost;
            last_ = static_cast<int>(at);
            end_ = {own.station, leg, from.breaks_taken, from.breaks_taken};
        }
    }
    return best + own.fee;
}

std::vector<Scheduler::Halt> Scheduler::halts() const {
    std::vector<Halt> halts{end_};
    for (int at = last_; at >= 0; at = labels_[at].parent) {
        const Label &label = labels_[at];
        halts.push_back(
            {label.progress.station, label.leg, label.breaks_before, label.progress.breaks_taken});
    }
    std::ranges::reverse(halts);
    return halts;
}

bool Scheduler::has_whole_pairs(std::span<const int> jobs) const {
    Flags is_there(fleet_.pairs.empty() ? 0 : fleet_.job_count());
    if (is_there.empty())
        return true;
    for (int job : jobs)
        is_there[job] = true;
    return std::ranges::all_of(jobs, [&](int job) {
        return std::ranges::all_of(fleet_.pairs_of(job), [&](int at) {
            return is_there[fleet_.pairs[at].first] && is_there[fleet_.pairs[at].second];
        });
    });
}

bool Scheduler::keeps_order_and_capacity(const Fleet::Kind &kind, std::span<const int> jobs) const {
    for (int job : jobs) {
        if (!kind.may_do[job])
            return false;
        for (int at : fleet_.pairs_of(job))
            if (position_[fleet_.pairs[at].first] > position_[job])
                return false;
    }
    for (int measure = 0; measure < fleet_.measure_count(); ++measure) {
        // The load is counted from that of the start, which is all the deliveries.
        double at_start = 0, change = 0, peak = 0;
        for (int job : jobs) {
            at_start += fleet_.jobs[job].delivery[measure];
            change += fleet_.jobs[job].pickup[measure] - fleet_.jobs[job].delivery[measure];
            for (int at : fleet_.pairs_of(job)) {
                const Fleet::Pair &pair = fleet_.pairs[at];
                if (position_[pair.first] >= 0 && position_[pair.second] >= 0)
                    change += pair.first == job ? pair.load[measure] : -pair.load[measure];
            }
            peak = std::max(peak, change);
        }
        if (at_start + peak > kind.capacity[measure])
            return false;
    }
    return true;
}

void Scheduler::add(const Label &label, std::size_t first_rival) {
    const auto rivals = labels_.begin() + first_rival;
    const auto beats_it = [&](const Label &other) { return other.progress.beats(label.progress); };
    const auto is_beaten = [&](const Label &other) { return label.progress.beats(other.progress); };
    if (std::any_of(rivals, labels_.end(), beats_it))
        return;
    labels_.erase(std::remove_if(rivals, labels_.end(), is_beaten), labels_.end());
    labels_.push_back(label);
}

} // namespace steinercut
