#pragma once

#include "steinercut/graph/graph.hpp"

#include <array>
#include <bit>

namespace steinercut {

/// For each stop, the few others that a walk there remembers having served (the ng-sets of
/// Baldacci, Mingozzi and Roberti). A walk may serve a stop again only once it has forgotten it.
class Memories {
  public:
    /// What a walk at one stop remembers: a bit for each stop on that stop's list.
    using Mask = std::uint32_t;
    static constexpr int longest_list = 32;

    /// No list is longer than `longest_list`, or holds stop 0 or its own stop.
    explicit Memories(std::vector<Nodes> lists) : lists_(std::move(lists)) {}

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
            Mask after = source_;
            for (Mask left = mask & kept_; left; left &= left - 1)
                after |= Mask{1} << becomes_[std::countr_zero(left)];
            return after;
        }

      private:
        /// The bit of the stop that is entered at the one that is left, and the other way round.
        Mask target_ = 0, source_ = 0;
        /// The bits that stay remembered, and the position of each after the step.
        Mask kept_ = 0;
        std::array<std::uint8_t, longest_list> becomes_{};
    };

  private:
    std::vector<Nodes> lists_;
};

} // namespace steinercut
