#pragma once

#include "steinercut/fleet/fleet.hpp"
#include "steinercut/labelling/memories.hpp"
#include "steinercut/pricing/columns.hpp"

namespace steinercut {

/// The memories of a fleet's ng-routes, in which job j is stop j + 1.
class Neighbourhoods {
  public:
    /// Each job remembers so many of the nearest.
    Neighbourhoods(const Fleet &fleet, int size);

    /// Rules out the cycles of these walks, as far as lists of `most` jobs allow. Returns whether a
    /// list has grown.
    bool forbid_cycles(const WalkColumns &columns, int most);
    bool allows(const WalkColumns::Column &column) const;

    /// Either job may be -1, for the start or the end.
    const Memories::Step &step(int job, int next) const {
        return steps_[std::size_t(job + 1) * memories_.size() + next + 1];
    }

  private:
    void make_steps();

    const Fleet &fleet_;
    Memories memories_;
    std::vector<Memories::Step> steps_;
};

} // namespace steinercut
