#include "steinercut/windows/completions.hpp"

#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <cmath>

namespace steinercut {

namespace {

/// The times of a cell are split so finely to drop most labels before they are sorted.
constexpr int time_classes = 32;

/// When a service can start if it has a given position in the route.
class PositionWindows {
  public:
    // There must be enough stops that can be served before it, and enough that can be served after.
    PositionWindows(const Timetable &timetable, int stop) : own_(timetable.window(stop)) {
        for (int other = 1; other < timetable.size(); ++other) {
            if (other == stop)
                continue;
            const Window &window = timetable.window(other);
            after_.push_back(window.earliest + window.service + timetable.quickest(other, stop));
            before_.push_back(window.latest - timetable.quickest(stop, other) - own_.service);
        }
        std::ranges::sort(after_);
        std::ranges::sort(before_);
    }

    /// The first customer has position 1.
    double earliest(int position) const {
        return position < 2 ? own_.earliest : std::max(own_.earliest, after_[position - 2]);
    }
    double latest(int position) const {
        const bool is_last = position > std::ssize(before_);
        return is_last ? own_.latest : std::min(own_.latest, before_[position - 1]);
    }

  private:
    Window own_;
    std::vector<double> after_, before_;
};

} // namespace

class Completions::Builder {
  public:
    Builder(Completions &all, const Timetable &timetable)
        : all_(all), timetable_(timetable), steps_(timetable.size()) {
        for (int stop = 0; stop < timetable.size(); ++stop) {
            windows_.emplace_back(timetable, stop);
            for (int next = 0; next < timetable.size(); ++next)
                if (next != stop && !timetable.paths(stop, next).empty())
                    steps_[stop].push_back({next, Memories::Step(all.memories_, next, stop)});
            std::ranges::sort(steps_[stop], {}, [&](const auto &step) {
                return timetable.paths(stop, step.first).front().cost - all.prizes_[step.first];
            });
        }
    }

    /// Fills one cell from the layer after it.
    void fill(int position, int stop) {
        earliest_ = stop ? windows_[stop].earliest(position) : 0;
        latest_ = stop ? windows_[stop].latest(position) : 0;
        if (earliest_ > latest_)
            return;
        classes_per_time_ = latest_ > earliest_ ? time_classes / (latest_ - earliest_) : 0;
        cost_to_beat_.fill(infinity);
        fresh_.clear();
        for (const auto &[next, step] : steps_[stop])
            if (const auto &labels = all_.cell(position + 1, next); !labels.empty())
                for (const Timetable::Path &path : timetable_.paths(stop, next))
                    extend(labels, next, step, path.cost - all_.prizes_[next],
                           path.time + timetable_.window(stop).service);
        keep_unbeaten(all_.cell(position, stop));
    }

  private:
    int time_class(double time) const {
        if (time == latest_)
            return time_classes;
        return std::min(time_classes - 1, static_cast<int>((time - earliest_) * classes_per_time_));
    }

    void extend(const std::vector<Label> &labels, int next, const Memories::Step &step, double cost,
                double duration) {
        for (int index = 0; index < std::ssize(labels); ++index) {
            const Label &after = labels[index];
            const double total = after.cost + cost;
            if (total >= cost_to_beat_.back())
                return;
            const double latest = std::min(after.latest - duration, latest_);
            if (latest < earliest_ || !step.is_allowed(after.mask))
                continue;
            const int own_class = time_class(latest);
            if (total >= cost_to_beat_[own_class])
                continue;
            const Memories::Mask mask = step(after.mask);
            fresh_.push_back({total, latest, index, static_cast<std::uint16_t>(next), mask});
            // A label that remembers nothing beats all dearer ones of earlier classes. The last
            // class is a single time, so there it beats its own too.
            int beaten = own_class == time_classes ? own_class : own_class - 1;
            for (; !mask && beaten >= 0 && cost_to_beat_[beaten] > total; --beaten)
                cost_to_beat_[beaten] = total;
        }
    }

    /// A label beats another if it is no dearer, may start no earlier, and remembers no more.
    void keep_unbeaten(std::vector<Label> &kept) {
        std::erase_if(fresh_, [&](const Label &label) {
            return label.cost > cost_to_beat_[time_class(label.latest)];
        });
        std::ranges::sort(fresh_, [](const Label &a, const Label &b) {
            return a.cost != b.cost ? a.cost < b.cost : a.latest > b.latest;
        });
        latest_by_mask_.clear();
        for (const Label &label : fresh_) {
            const double to_beat = label.latest - all_.limits_.time_tolerance;
            const auto beats = [&](const auto &other) {
                return !(other.first & ~label.mask) && other.second >= to_beat;
            };
            if (std::ranges::any_of(latest_by_mask_, beats))
                continue;
            std::erase_if(latest_by_mask_, [&](const auto &other) {
                return !(label.mask & ~other.first) && other.second <= label.latest;
            });
            latest_by_mask_.push_back({label.mask, label.latest});
            kept.push_back(label);
        }
        kept.shrink_to_fit();
        all_.label_count_ += kept.size();
    }

    Completions &all_;
    const Timetable &timetable_;
    std::vector<PositionWindows> windows_;
    /// For each stop, those that may follow it, the most rewarding first.
    std::vector<std::vector<std::pair<int, Memories::Step>>> steps_;

    double earliest_ = 0, latest_ = 0, classes_per_time_ = 0;
    std::array<double, time_classes + 1> cost_to_beat_{};
    std::vector<Label> fresh_;
    std::vector<std::pair<Memories::Mask, double>> latest_by_mask_;
};

Completions::Completions(const Timetable &timetable, const Memories &memories,
                         std::vector<double> prizes, Limits limits, const Deadline &deadline)
    : memories_(memories), prizes_(std::move(prizes)), limits_(limits),
      cells_(std::size_t(size() + 1) * size()) {
    Builder builder(*this, timetable);
    cell(size(), 0) = {{0, timetable.window(0).latest, -1, 0, 0}};
    for (int position = size() - 1; position > 0; --position) {
        for (int stop = 1; stop < size(); ++stop) {
            if (deadline.expired() || label_count_ > limits.most_labels)
                return;
            builder.fill(position, stop);
        }
    }
    builder.fill(0, 0);
    complete_ = true;
    double all_prizes = 0, sizes = 0;
    for (double prize : prizes_) {
        all_prizes += prize;
        sizes += std::abs(prize);
    }
    if (cell(0, 0).empty())
        return;
    const Label *label = &cell(0, 0).front();
    rounding_ = size() * tolerances::rounding * (sizes + std::abs(label->cost));
    value_ = all_prizes + label->cost - rounding_;
    for (int position = 1; position < size(); ++position) {
        best_walk_.push_back(label->next_stop);
        label = &cell(position, label->next_stop)[label->parent];
    }
}

double Completions::rest(int position, int stop, double start, Memories::Mask served,
                         double most) const {
    for (const Label &label : cell(position, stop)) {
        if (label.cost > most)
            break;
        if (label.latest >= start && !(label.mask & served))
            return label.cost;
    }
    return infinity;
}

} // namespace steinercut
