#include "steinercut/labelling/labelling.hpp"

#include "steinercut/team.hpp"

#include <algorithm>

namespace steinercut {

namespace {

using Label = Labelling::Label;

/// With fewer stops for each thread, they would mostly wait for each other.
constexpr double stops_per_thread = 12;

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

/// The legs from one stop to another, as a range of an inflow's legs.
struct Link {
    double least_cost;
    int from, first_leg, end_leg;
    /// Its position among the steps.
    int step;
};

/// The ways into one stop.
struct Inflow {
    std::vector<Link> links;
    std::vector<Leg> legs;
    std::vector<Memories::Step> steps;
};

/// What one thread makes a cell with. It has cache lines of its own.
struct alignas(128) Workspace {
    Entrants entrants;
    Rivals rivals;
    std::vector<Label> kept;
};

} // namespace

class Labelling::Builder {
  public:
    Builder(std::vector<Cell> &cells, const Resources &resources, const Memories &memories,
            Limits limits)
        : cells_(cells), resources_(resources), most_labels_(limits.labels),
          team_(threads_for(memories.size(), stops_per_thread, limits.threads)),
          inflows_(memories.size()), workspaces_(team_.size()) {
        team_.share_out(size(), [&](int to, int) { inflows_[to] = inflow_of(to, memories); });
        cells_ = {{0, 0, 0, 0, {{0, resources.start_time, -1, 0}}}};
    }

    bool run(const Deadline &deadline) {
        std::size_t first = 0;
        for (int steps = 1; steps <= resources_.most_steps; ++steps) {
            cell_before_.assign(size(), -1);
            for (; first < cells_.size(); ++first)
                cell_before_[cells_[first].stop] = static_cast<int>(first);
            if (!add_layer(steps, deadline))
                return false;
        }
        return true;
    }

  private:
    int size() const { return static_cast<int>(inflows_.size()); }

    Inflow inflow_of(int to, const Memories &memories) const {
        Inflow inflow;
        auto &[links, legs, steps] = inflow;
        for (int from = 0; from < size(); ++from) {
            const int first = static_cast<int>(legs.size());
            if (from != to)
                resources_.legs(from, to, legs);
            const int end = static_cast<int>(legs.size());
            if (first < end) {
                links.push_back({legs[first].cost, from, first, end, int(steps.size())});
                steps.emplace_back(memories, from, to);
            }
        }
        // The most rewarding legs go first, so that their labels turn most others away.
        std::ranges::sort(links, {}, &Link::least_cost);
        return inflow;
    }

    /// Adds the cells of so many steps. None of them depends on another.
    bool add_layer(int steps, const Deadline &deadline) {
        std::vector<std::vector<Label>> layer(size());
        std::atomic<std::size_t> made = label_count_;
        const auto is_over = [&] { return made > most_labels_ || deadline.expired(); };
        team_.share_out(size(), [&](int stop, int member) {
            const Room room = resources_.room(stop, steps);
            if (room.earliest > room.latest || is_over())
                return;
            layer[stop] = labels_at(inflows_[stop], room, workspaces_[member]);
            made += layer[stop].size();
        });
        if (is_over())
            return false;
        for (int stop = 0; stop < size(); ++stop) {
            std::vector<Label> &labels = layer[stop];
            if (labels.empty())
                continue;
            const int first = label_count_;
            label_count_ += static_cast<int>(labels.size());
            cells_.push_back({stop, first, steps, labels.front().cost, std::move(labels)});
        }
        return true;
    }

    /// Makes a stop's labels from all cells of one step fewer.
    const std::vector<Label> &labels_at(const Inflow &inflow, const Room &room,
                                        Workspace &own) const {
        own.entrants.start(room);
        for (const Link &link : inflow.links)
            if (const int index = cell_before_[link.from]; index >= 0)
                extend(cells_[index], inflow, link, own.entrants);
        own.rivals.clear();
        own.kept.clear();
        for (const Label &label : own.entrants.sorted())
            if (own.rivals.admit(label, resources_.time_tolerance))
                own.kept.push_back(label);
        return own.kept;
    }

    static void extend(const Cell &cell, const Inflow &inflow, const Link &link,
                       Entrants &entrants) {
        if (entrants.has_room_for(cell.least_cost + link.least_cost))
            for (int leg = link.first_leg; leg < link.end_leg; ++leg)
                entrants.extend(cell, inflow.legs[leg], inflow.steps[link.step]);
    }

    std::vector<Cell> &cells_;
    const Resources &resources_;
    std::size_t most_labels_;
    Team team_;
    std::vector<Inflow> inflows_;
    std::vector<Workspace> workspaces_;
    int label_count_ = 1;
    /// Each stop's cell of one step fewer, or -1.
    std::vector<int> cell_before_;
};

Labelling::Labelling(const Resources &resources, const Memories &memories, Limits limits,
                     const Deadline &deadline) {
    complete_ = Builder(cells_, resources, memories, limits).run(deadline);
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
