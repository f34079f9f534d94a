#pragma once

#include "steinercut/covering/covering.hpp"
#include "steinercut/separators/cut.hpp"

namespace steinercut {

/// Odd cuts (Edmonds and Johnson). If an odd number k of streets lead out of a set of junctions,
/// the arcs that leave the set are crossed (k + 1) / 2 times. Valid because a closed walk crosses
/// the set's boundary at least k times, and as often outwards as inwards.
///
/// Example: three streets meet at a junction. Half a crossing each way covers them, and leaves the
/// junction 1.5 times; the cut asks for 2.
class OddSets {
  public:
    /// The task must outlive this.
    explicit OddSets(const Covering &task);

    /// Exact for a point that is balanced and covers each group (Padberg and Rao): one Gomory-Hu
    /// tree on the links that are crossed more often than they must be.
    Cuts separate(Values point, double tolerance) const;

  private:
    Cut cut_around(std::span<const int> junctions, Flags &inside) const;

    const Covering &task_;
    std::vector<std::vector<int>> arcs_of_link_;
};

} // namespace steinercut
