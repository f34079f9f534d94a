#include "steinercut/labelling/labelling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <utility>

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
        std::fill_n(cost_to_beat_.begin(), last_class_ + 1,
                    std::nextafter(room.most_cost, infinity));
        labels_.clear();
    }

    /// Whether a label of this cost may still enter.
    bool has_room_for(double cost) const { return cost < cost_to_beat_.front(); }

    /// Extends the labels of a cell by one leg, and returns how many it has looked at.
    int extend(const Labelling::Cell &cell, const Leg &leg, const Memories::Step &step) {
        int index = 0;
        for (; index < std::ssize(cell.labels); ++index) {
            const Label &before = cell.labels[index];
            const double cost = before.cost + leg.cost;
            if (!has_room_for(cost))
                break;
            const double time = std::max(before.time + leg.time, room_.earliest);
            if (time <= room_.latest && step.is_allowed(before.mask) &&
                cost < cost_to_beat_[time_class(time)])
                add({cost, time, cell.first + index, step(before.mask)});
        }
        return index;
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

/// The labels at one stop that a later one still has to be compared with, by increasing cost.
class Rivals {
  public:
    void clear() { rivals_.clear(); }

    /// Adds the label unless a rival beats it. All later labels are at least as heavy, so a rival
    /// that this one beats in all else is no longer needed.
    bool admit(const Label &label, double time_tolerance, double &steps) {
        const auto beats = [](const Label &one, const Label &other, double tolerance) {
            return !(one.mask & ~other.mask) && one.time <= other.time + tolerance;
        };
        auto rival = rivals_.begin();
        for (; rival != rivals_.end() && rival->cost <= label.cost; ++rival)
            if (beats(*rival, label, time_tolerance)) {
                steps += double(rival - rivals_.begin());
                return false;
            }
        steps += double(rivals_.size());
        const auto dearer = std::ranges::lower_bound(rivals_, label.cost, {}, &Label::cost);
        const auto at = dearer - rivals_.begin();
        const auto is_beaten = [&](const Label &other) { return beats(label, other, 0); };
        rivals_.erase(std::remove_if(dearer, rivals_.end(), is_beaten), rivals_.end());
        rivals_.insert(rivals_.begin() + at, label);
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
        : cells_(cells), resources_(resources), links_(memories.size()), rivals_(memories.size()),
          next_cell_(memories.size(), 0), newest_cell_(memories.size(), -1) {
        steps_.reserve(std::size_t(size()) * size());
        for (int to = 0; to < size(); ++to)
            link(to, memories);
        cells_ = {{0, 0, 0, 0, 0, {{0, resources.start_time, -1, 0}}}};
        newest_cell_[0] = 0;
    }

    /// Each stop reads the cells in order of load, and the stop whose next cell would be lightest
    /// is due.
    bool run(Effort &effort, const Deadline &deadline) {
        Nodes waiting(size());
        std::iota(waiting.begin(), waiting.end(), 0);
        for (std::size_t known = 0;;) {
            if (std::exchange(known, cells_.size()) < cells_.size())
                for (int stop : std::exchange(waiting, {}))
                    schedule(stop);
            if (due_.empty())
                return true;
            const int stop = due_.top().second;
            due_.pop();
            effort.steps_left -= fill(stop);
            const bool is_full = std::size_t(label_count_) > effort.most_labels;
            if (effort.steps_left < 0 || is_full || deadline.expired())
                return false;
            if (next_cell_[stop] < std::ssize(cells_))
                schedule(stop);
            else
                waiting.push_back(stop);
        }
    }

  private:
    using Due = std::pair<double, int>;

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
            } else if (resources_.lighter_is_better) {
                links.push_back({infinity, from, first, end, -1});
            }
        }
        // The most rewarding legs go first, so that their labels turn most others away.
        if (!resources_.lighter_is_better)
            std::ranges::sort(links, {}, &Link::least_cost);
    }

    void schedule(int stop) {
        const double load = cells_[next_cell_[stop]].load + resources_.load[stop];
        if (load <= resources_.capacity)
            due_.push({load, stop});
    }

    /// Makes the stop's cell from all cells of the next load, and returns the work done.
    double fill(int stop) {
        const int first = next_cell_[stop];
        const double load_before = cells_[first].load;
        int &end = next_cell_[stop];
        while (end < std::ssize(cells_) && cells_[end].load == load_before)
            ++end;
        Cell cell{stop, label_count_, load_before, load_before + resources_.load[stop], 0, {}};
        const Room room = resources_.room(stop, cell.load);
        if (room.earliest > room.latest)
            return 1;
        entrants_.start(room);
        double steps = resources_.lighter_is_better ? extend_cells(first, end, stop)
                                                    : extend_by_links(first, end, stop);
        keep_unbeaten(cell, steps);
        return steps;
    }

    /// Loads may all differ, so the cells of one load are often few.
    double extend_cells(int first, int end, int stop) {
        double steps = 0;
        for (int index = first; index < end; ++index)
            steps += extend(cells_[index], links_[stop][cells_[index].stop]);
        return steps;
    }

    /// Where the load counts the stops, each stop has at most one of these cells.
    double extend_by_links(int first, int end, int stop) {
        if (std::exchange(listed_from_, first) != first)
            for (int index = first; index < end; ++index)
                newest_cell_[cells_[index].stop] = index;
        double steps = 0;
        for (const Link &link : links_[stop])
            if (const int index = newest_cell_[link.from]; index >= first)
                steps += extend(cells_[index], link);
        return steps;
    }

    int extend(const Cell &cell, const Link &link) {
        int steps = 1;
        if (!entrants_.has_room_for(cell.least_cost + link.least_cost))
            return steps;
        for (int leg = link.first_leg; leg < link.end_leg; ++leg)
            steps += entrants_.extend(cell, legs_[leg], steps_[link.step]);
        return steps;
    }

    void keep_unbeaten(Cell &cell, double &steps) {
        Rivals &rivals = rivals_[cell.stop];
        if (!resources_.lighter_is_better)
            rivals.clear();
        kept_.clear();
        for (const Label &label : entrants_.sorted()) {
            // Within one cell the costs only grow, so there they need not be compared.
            Label compared = label;
            compared.cost = resources_.lighter_is_better ? label.cost : 0;
            if (rivals.admit(compared, resources_.time_tolerance, steps))
                kept_.push_back(label);
        }
        if (kept_.empty())
            return;
        cell.labels = kept_;
        cell.least_cost = kept_.front().cost;
        label_count_ += static_cast<int>(cell.labels.size());
        cells_.push_back(std::move(cell));
    }

    std::vector<Cell> &cells_;
    const Resources &resources_;
    std::vector<Leg> legs_;
    std::vector<Memories::Step> steps_;
    /// For each stop, the links into it. If lighter is better, there is one from each in order.
    std::vector<std::vector<Link>> links_;
    std::vector<Rivals> rivals_;
    Entrants entrants_;
    std::vector<Label> kept_;
    int label_count_ = 1;
    /// For each stop, the first cell that it has not read.
    std::vector<int> next_cell_;
    std::priority_queue<Due, std::vector<Due>, std::greater<>> due_;
    /// Each stop's cell among those of one load, which begin at `listed_from_`.
    std::vector<int> newest_cell_;
    int listed_from_ = 0;
};

Labelling::Labelling(const Resources &resources, const Memories &memories, Effort &effort,
                     const Deadline &deadline) {
    complete_ = Builder(cells_, resources, memories).run(effort, deadline);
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
