#pragma once

#include "steinercut/labelling/labelling.hpp"
#include "steinercut/windows/timetable.hpp"

namespace steinercut {

/// Each stop remembers the `count` nearest that may come both before and after it.
Memories nearest_memories(const Timetable &timetable, int count);

/// Lower bounds on what the rest of a route costs, from a relaxation (Baldacci, Mingozzi and
/// Roberti). A *walk* keeps to the windows and makes as many services as a route, but may repeat a
/// stop that it has forgotten, and so skip another. Each service earns the stop's prize, and all
/// prizes are paid in advance. Every route is a walk and earns them all back, so the cheapest walk
/// is a bound whatever the prizes are. Good prizes make it serve most stops once.
///
/// The walks are labelled backwards from the depot. Their time is minus the latest at which a
/// service may start.
class Completions {
  public:
    struct Limits {
        /// Above zero, a label also drops those that are up to this much better in time. That is
        /// quicker and good enough to find prizes, but the results are then no bounds.
        double time_tolerance;
        Labelling::Limits labelling;
    };

    /// A prize for each stop, with zero for the depot.
    Completions(const Timetable &timetable, const Memories &memories, std::vector<double> prizes,
                Limits limits, const Deadline &deadline);

    /// False if the labels or the time ran out; nothing else may then be asked.
    bool is_complete() const { return labelling_.is_complete(); }
    bool gives_bounds() const { return is_complete() && limits_.time_tolerance == 0; }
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
    Labelling label(const Timetable &timetable, const Deadline &deadline) const;

    Memories memories_;
    std::vector<double> prizes_;
    Limits limits_;
    Labelling labelling_;
    /// The labelling's cell for each position and stop, or -1.
    std::vector<int> cell_at_;
    double rounding_ = 0, value_ = infinity;
    Nodes best_walk_;
};

} // namespace steinercut
