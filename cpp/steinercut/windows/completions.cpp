#include "steinercut/windows/completions.hpp"

#include "steinercut/tolerances.hpp"

#include <algorithm>
#include <cmath>

namespace steinercut {

namespace {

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

Memories nearest_memories(const Timetable &timetable, int count) {
    std::vector<Nodes> lists(timetable.size());
    for (int stop = 1; stop < timetable.size(); ++stop) {
        std::vector<std::pair<double, int>> near;
        for (int other = 1; other < timetable.size(); ++other) {
            const auto &there = timetable.paths(stop, other);
            const auto &back = timetable.paths(other, stop);
            if (other != stop && !there.empty() && !back.empty())
                near.push_back({there.front().cost + back.front().cost, other});
        }
        std::ranges::sort(near);
        const std::size_t most = std::clamp(count, 0, Memories::longest_list);
        near.resize(std::min(near.size(), most));
        for (auto [cost, other] : near)
            lists[stop].push_back(other);
    }
    return Memories(std::move(lists));
}

Labelling Completions::label(const Timetable &timetable, const Deadline &deadline) const {
    std::vector<PositionWindows> windows;
    for (int stop = 0; stop < size(); ++stop)
        windows.emplace_back(timetable, stop);
    const auto legs_back = [&](int next, int stop, std::vector<Leg> &legs) {
        for (const Timetable::Path &path : timetable.paths(stop, next))
            legs.push_back({path.cost - prizes_[next], path.time + timetable.window(stop).service});
    };
    const auto room = [&](int stop, int steps) {
        const int position = size() - steps;
        if (stop == 0 || position == 0)
            return stop == position ? Room{} : Room::none();
        return Room{-windows[stop].latest(position), -windows[stop].earliest(position)};
    };
    const Resources resources{.legs = legs_back,
                              .room = room,
                              .most_steps = size(),
                              .start_time = -timetable.window(0).latest,
                              .time_tolerance = limits_.time_tolerance};
    return Labelling(resources, memories_, limits_.labelling, deadline);
}

Completions::Completions(const Timetable &timetable, const Memories &memories,
                         std::vector<double> prizes, Limits limits, const Deadline &deadline)
    : memories_(memories), prizes_(std::move(prizes)), limits_(limits),
      labelling_(label(timetable, deadline)), cell_at_(std::size_t(size() + 1) * size(), -1) {
    const auto &cells = labelling_.cells();
    for (int index = 0; index < std::ssize(cells); ++index) {
        const int position = size() - cells[index].steps;
        cell_at_[position * size() + cells[index].stop] = index;
    }
    if (!is_complete() || cell_at_.front() < 0)
        return;
    double all_prizes = 0;
    double sizes = 0;
    for (double prize : prizes_) {
        all_prizes += prize;
        sizes += std::abs(prize);
    }
    const Labelling::Cell &whole = cells[cell_at_.front()];
    const double cost = whole.labels.front().cost;
    rounding_ = size() * tolerances::rounding * (sizes + std::abs(cost));
    value_ = all_prizes + cost - rounding_;
    best_walk_ = labelling_.stops_of(whole.first);
    best_walk_.pop_back();
    std::ranges::reverse(best_walk_);
}

double Completions::rest(int position, int stop, double start, Memories::Mask served,
                         double most) const {
    const int cell = cell_at_[position * size() + stop];
    if (cell < 0)
        return infinity;
    for (const Labelling::Label &label : labelling_.cells()[cell].labels) {
        if (label.cost > most)
            break;
        if (-label.time >= start && !(label.mask & served))
            return label.cost;
    }
    return infinity;
}

} // namespace steinercut
