#pragma once

#include "steinercut/heuristics/distances.hpp"
#include "steinercut/separators/round.hpp"

namespace steinercut {

/// Cuts from a budget on one ring's length and a capacity on its customers' demands.
/// Stop 0 is the depot, and the distances are shortest paths. Safe to call from several threads.
class LimitSeparator {
  public:
    /// Binary columns whose weights add up to at most `limit`. No weight is negative.
    struct Knapsack {
        std::vector<int> columns;
        std::vector<double> weights;
        double limit;
    };

    /// `on_ring[v - 1]` is the column that puts stop v on the ring. The distances must outlive the
    /// separator.
    LimitSeparator(const Distances &distances, std::vector<int> on_ring, double budget,
                   std::vector<Knapsack> knapsacks)
        : distances_(distances), on_ring_(std::move(on_ring)), budget_(budget),
          knapsacks_(std::move(knapsacks)) {}

    /// Greedy: one cover per knapsack, and one set of stops out of each other's reach per stop in
    /// use.
    /// `point` must have every column that `on_ring` or a knapsack names.
    Round separate(Values point) const;

  private:
    Cuts reach_cuts(Values point) const;

    const Distances &distances_;
    std::vector<int> on_ring_;
    double budget_;
    std::vector<Knapsack> knapsacks_;
};

} // namespace steinercut
