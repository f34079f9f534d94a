#include "steinercut/labelling/labelling.hpp"

#include <algorithm>

namespace steinercut {

namespace {

using Label = Labelling::Label;

/// The labels that may enter one cell. Most that another beats are turned away before any sorting.
class Entrants {
  public:
    void start(const Room &room) {
        room_ = room;
        const double length = room.latest - room.earliest;
        classes_per_time_ = length > 0 ? time_classes / length : 0;
        last_class_ = length > 0 ? time_classes : 0;
        std::fill_n(cost_to_beat_.begin(), last_class_ + 1, infinity);
        labels_.clear();
    }

    /// Whether a label of this cost may still enter.
    bool has_room_for(double cost) const { return cost < cost_to_beat_.front(); }

    /// Extends the labels of a cell by one leg.
    void extend(const Labelling::Cell &cell, const Leg &leg, const Memories::Step &step) {
        for (int index = 0; index < std::ssize(cell.labels); ++index) {
            const Label &before = cell.labels[index];
            const double cost = before.cost + leg.cost;
            if (!has_room_for(cost))
                break;
            const double time = std::max(before.time + leg.time, room_.earliest);
            if (time <= room_.latest && step.is_allowed(before.mask) &&
                cost < cost_to_beat_[time_class(time)])
                add({cost, time, cell.first + index, step(before.mask)});
        }
    }

    /// Returns those that are left, by increasing cost.
    const std::vector<Label> &sorted() {
        std::erase_if(labels_, [&](const Label &label) {
            return label.cost > cost_to_beat_[time_class(label.time)];
        });
        std::ranges::sort(labels_, [](const Label &a, const Label &b) {
            return a.cost != b.cost ? a.cost < b.cost : a.time < b.time;
        });
        return labels_;
    }

  private:
    /// The room's times are split into so many classes, after class 0, which is its earliest time.
    static constexpr int time_classes = 32;

    int time_class(double time) const {
        if (time == room_.earliest)
            return 0;
        const int whole = static_cast<int>((time - room_.earliest) * classes_per_time_);
        return std::min(time_classes, 1 + whole);
    }

    void add(const Label &label) {
        labels_.push_back(label);
        if (label.mask)
            return;
        // A label that remembers nothing beats all dearer ones of later classes. Class 0 is a
        // single time, so there it beats its own too.
        const int own = time_class(label.time);
        for (int later = own == 0 ? 0 : own + 1; later <= last_class_; ++later) {
            if (cost_to_beat_[later] <= label.cost)
                return;
            cost_to_beat_[later] = label.cost;
        }
    }

    Room room_;
    double classes_per_time_ = 0;
    int last_class_ = 0;
    /// It never grows from one class to the next.
    std::array<double, time_classes + 1> cost_to_beat_{};
    std::vector<Label> labels_;
};

/// The labels of one cell that a dearer one still has to be compared with.
class Rivals {
  public:
    void clear() { rivals_.clear(); }

    /// Adds the label unless a rival beats it. All later labels cost at least as much, so a rival
    /// that this one beats in all else is no longer needed.
    bool admit(const Label &label, double time_tolerance) {
        const auto beats = [](const Label &one, const Label &other, double tolerance) {
            return !(one.mask & ~other.mask) && one.time <= other.time + tolerance;
        };
        for (const Label &rival : rivals_)
            if (beats(rival, label, time_tolerance))
                return false;
        std::erase_if(rivals_, [&](const Label &other) { return beats(label, other, 0); });
        rivals_.insert(rivals_.begin(), label);
        return true;
    }

  private:
    std::vector<Label> rivals_;
};

/// The legs from one stop to another, as a range of all legs.
struct Link {
    double least_cost;
    int from, first_leg, end_leg;
    /// Its position among all steps of the memories.
    int step;
};

} // namespace

class Labelling::Builder {
  public:
    Builder(std::vector<Cell> &cells, const Resources &resources, const Memories &memories)
        : cells_(cells), resources_(resources), links_(memories.size()) {
        steps_.reserve(std::size_t(size()) * size());
        for (int to = 0; to < size(); ++to)
            link(to, memories);
        cells_ = {{0, 0, 0, 0, {{0, resources.start_time, -1, 0}}}};
    }

    bool run(std::size_t most_labels, const Deadline &deadline) {
        std::size_t first = 0;
        for (int steps = 1; steps <= resources_.most_steps; ++steps) {
            cell_before_.assign(size(), -1);
            for (; first < cells_.size(); ++first)
                cell_before_[cells_[first].stop] = static_cast<int>(first);
            for (int stop = 0; stop < size(); ++stop) {
                fill(stop, steps);
                if (std::size_t(label_count_) > most_labels || deadline.expired())
                    return false;
            }
        }
        return true;
    }

  private:
    int size() const { return static_cast<int>(links_.size()); }

    void link(int to, const Memories &memories) {
        std::vector<Link> &links = links_[to];
        for (int from = 0; from < size(); ++from) {
            const int first = static_cast<int>(legs_.size());
            if (from != to)
                resources_.legs(from, to, legs_);
            const int end = static_cast<int>(legs_.size());
            if (first < end) {
                links.push_back({legs_[first].cost, from, first, end, int(steps_.size())});
                steps_.emplace_back(memories, from, to);
            }
        }
        // The most rewarding legs go first, so that their labels turn most others away.
        std::ranges::sort(links, {}, &Link::least_cost);
    }

    /// Makes the stop's cell from all cells of one step fewer.
    void fill(int stop, int steps) {
        const Room room = resources_.room(stop, steps);
        if (room.earliest > room.latest)
            return;
        entrants_.start(room);
        for (const Link &link : links_[stop])
            if (const int index = cell_before_[link.from]; index >= 0)
                extend(cells_[index], link);
        rivals_.clear();
        kept_.clear();
        for (const Label &label : entrants_.sorted())
            if (rivals_.admit(label, resources_.time_tolerance))
                kept_.push_back(label);
        if (kept_.empty())
            return;
        cells_.push_back({stop, label_count_, steps, kept_.front().cost, kept_});
        label_count_ += static_cast<int>(kept_.size());
    }

    void extend(const Cell &cell, const Link &link) {
        if (entrants_.has_room_for(cell.least_cost + link.least_cost))
            for (int leg = link.first_leg; leg < link.end_leg; ++leg)
                entrants_.extend(cell, legs_[leg], steps_[link.step]);
    }

    std::vector<Cell> &cells_;
    const Resources &resources_;
    std::vector<Leg> legs_;
    std::vector<Memories::Step> steps_;
    /// For each stop, the links into it.
    std::vector<std::vector<Link>> links_;
    Rivals rivals_;
    Entrants entrants_;
    std::vector<Label> kept_;
    int label_count_ = 1;
    /// Each stop's cell of one step fewer, or -1.
    std::vector<int> cell_before_;
};

Labelling::Labelling(const Resources &resources, const Memories &memories, std::size_t most_labels,
                     const Deadline &deadline) {
    complete_ = Builder(cells_, resources, memories).run(most_labels, deadline);
}

Nodes Labelling::stops_of(int label) const {
    Nodes stops;
    while (label > 0) {
        const Cell &cell = *std::prev(std::ranges::upper_bound(cells_, label, {}, &Cell::first));
        stops.push_back(cell.stop);
        label = cell.labels[label - cell.first].parent;
    }
    std::ranges::reverse(stops);
    return stops;
}

} // namespace steinercut
