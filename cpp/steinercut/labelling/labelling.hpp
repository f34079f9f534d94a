#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/labelling/memories.hpp"

#include <functional>

namespace steinercut {

/// One way to go from a stop to the next.
struct Leg {
    double cost, time;
};

/// What a walk may have come to at a stop. It waits until `earliest`.
struct Room {
    double earliest = 0, latest = 0;

    static Room none() { return {0, -1}; }
};

/// The rules for walks from stop 0 that keep to time windows. Several threads may call them.
struct Resources {
    /// Appends the legs from one stop to another, by increasing cost. Costs may be negative.
    std::function<void(int from, int to, std::vector<Leg> &legs)> legs;
    /// The room at a stop, for a walk that has made so many steps to get there.
    std::function<Room(int stop, int steps)> room;
    int most_steps;
    double start_time = 0;
    /// Above zero, a label also drops those that are up to this much earlier. That is quicker, but
    /// the cheapest walks may be lost.
    double time_tolerance = 0;
};

/// The cheapest walks of each number of steps from stop 0 to every stop, where a walk may serve a
/// stop again once it has forgotten it (the ng-routes of Baldacci, Mingozzi and Roberti). Every
/// route is such a walk, so their costs are bounds.
///
/// A label is a walk so far. It beats another of as many steps at the same stop if it is no dearer,
/// no later, and remembers no more: whatever may follow the other may then follow it.
class Labelling {
  public:
    struct Label {
        double cost, time;
        /// The number of the label before it, among all in the order in which they were made.
        int parent;
        Memories::Mask mask;
    };
    /// The labels of one stop and number of steps, by increasing cost.
    struct Cell {
        int stop;
        /// The number of its first label.
        int first;
        int steps;
        double least_cost;
        std::vector<Label> labels;
    };

    struct Limits {
        std::size_t labels;
        /// The labels are the same with any number.
        int threads = 1;
    };

    Labelling(const Resources &resources, const Memories &memories, Limits limits,
              const Deadline &deadline);

    /// False if the labels or the time ran out. Some cells are then missing.
    bool is_complete() const { return complete_; }
    /// By their steps. The first holds the start.
    const std::vector<Cell> &cells() const { return cells_; }
    /// The stops of the walk that ends with this label, without its start.
    Nodes stops_of(int label) const;

  private:
    class Builder;

    std::vector<Cell> cells_;
    bool complete_ = false;
};

} // namespace steinercut
