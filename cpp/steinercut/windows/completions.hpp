#pragma once

#include "steinercut/windows/memories.hpp"

namespace steinercut {

/// Lower bounds on what the rest of a route costs, from a relaxation (Baldacci, Mingozzi and
/// Roberti). A *walk* keeps to the windows and makes as many services as a route, but may repeat a
/// stop that it has forgotten, and so skip another. Each service earns the stop's prize, and all
/// prizes are paid in advance. Every route is a walk and earns them all back, so the cheapest walk
/// is a bound whatever the prizes are. Good prizes make it serve most stops once.
///
/// The walks are built backwards from the depot, with a layer for each position in the route.
class Completions {
  public:
    struct Limits {
        /// Above zero, a label also drops those that are up to this much better in time. That is
        /// quicker and good enough to find prizes, but the results are then no bounds.
        double time_tolerance;
        std::size_t most_labels;
    };

    /// A prize for each stop, with zero for the depot.
    Completions(const Timetable &timetable, const Memories &memories, std::vector<double> prizes,
                Limits limits, const Deadline &deadline);

    /// False if the labels or the time ran out; nothing else may then be asked.
    bool is_complete() const { return complete_; }
    bool gives_bounds() const { return complete_ && limits_.time_tolerance == 0; }
    int size() const { return static_cast<int>(prizes_.size()); }

    /// The value of the cheapest walk, and its stops without the depot. Infinite if there is none.
    double value() const { return value_; }
    const Nodes &best_walk() const { return best_walk_; }

    const Memories &memories() const { return memories_; }
    double prize(int stop) const { return prizes_[stop]; }
    /// The most that rounding may add to a bound.
    double rounding() const { return rounding_; }

    /// The least cost less prizes after `stop` is served at `position` from time `start` on, for a
    /// route that has `served` these of the stop's list. Infinite if that is above `most`.
    double rest(int position, int stop, double start, Memories::Mask served, double most) const;

  private:
    struct Label {
        double cost;
        /// The latest time at which the service may start.
        double latest;
        /// The label in the next layer.
        int parent;
        std::uint16_t next_stop;
        Memories::Mask mask;
    };
    class Builder;

    std::vector<Label> &cell(int position, int stop) { return cells_[position * size() + stop]; }
    const std::vector<Label> &cell(int position, int stop) const {
        return cells_[position * size() + stop];
    }

    Memories memories_;
    std::vector<double> prizes_;
    Limits limits_;
    /// For each position and stop, by increasing cost.
    std::vector<std::vector<Label>> cells_;
    std::size_t label_count_ = 0;
    bool complete_ = false;
    double rounding_ = 0, value_ = infinity;
    Nodes best_walk_;
};

} // namespace steinercut
