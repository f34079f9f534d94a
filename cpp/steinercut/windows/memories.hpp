#pragma once

#include "steinercut/windows/timetable.hpp"

#include <array>

namespace steinercut {

/// For each stop, the few others that a walk there remembers having served (the ng-sets of
/// Baldacci, Mingozzi and Roberti). A walk may serve a stop again only once it has forgotten it.
class Memories {
  public:
    /// What a walk at one stop remembers: a bit for each stop on that stop's list.
    using Mask = std::uint16_t;
    static constexpr int longest_list = 16;

    /// Each list starts with the `count` nearest stops that may come both before and after.
    Memories(const Timetable &timetable, int count);

    int size() const { return static_cast<int>(lists_.size()); }
    const Nodes &list(int stop) const { return lists_[stop]; }
    /// The bit of `other` at `stop`, or zero.
    Mask bit(int stop, int other) const;

    /// Rules out the walk's shorter cycles, as far as lists of `most` stops allow.
    /// Returns whether a list has grown.
    bool forbid_cycles(const Nodes &walk, int most);

    /// How a mask changes on one step.
    class Step {
      public:
        Step(const Memories &memories, int from, int to);

        bool is_allowed(Mask mask) const { return !(mask & target_); }
        Mask operator()(Mask mask) const {
            return kept_[0][mask & 15] | kept_[1][mask >> 4 & 15] | kept_[2][mask >> 8 & 15] |
                   kept_[3][mask >> 12];
        }

      private:
        Mask target_;
        /// For each four bits of a mask and each value of them, what they become.
        std::array<std::array<Mask, 16>, 4> kept_{};
    };

  private:
    std::vector<Nodes> lists_;
};

} // namespace steinercut
