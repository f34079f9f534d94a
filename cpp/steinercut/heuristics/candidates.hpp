#pragma once

#include "steinercut/heuristics/distances.hpp"

namespace steinercut {

/// The stops that most likely follow and precede each stop in a good tour.
///
/// Distances are compared less a potential for leaving and one for entering each stop, which
/// changes all tours alike. Otherwise no one's list would hold a stop up a long one-way street,
/// and where stops hang off a few hubs, the hubs would be everyone's nearest.
class Candidates {
  public:
    using List = std::vector<Distances::Near>;

    /// Takes time linear in the known distances, which must outlive it. Throws
    /// std::invalid_argument unless they are symmetric, or else a full matrix and `directed`.
    Candidates(const Distances &distances, bool directed, int count);

    /// Returns these lists with the first `count` stops of each of another's added.
    Candidates widened(const Candidates &other, int count) const;

    bool directed() const { return directed_; }
    int size() const { return distances_.size(); }
    const Distances &distances() const { return distances_; }
    /// The shifted distance, which is what the lists hold, least first.
    double operator()(int from, int to) const {
        return distances_(from, to) - (leaving_[from] + entering_[to]);
    }
    const std::vector<List> &after() const { return after_; }
    const List &after(int stop) const { return after_[stop]; }
    const List &before(int stop) const { return before_[stop]; }

  private:
    void list_nearest(int count);
    void balance(double largest_step);

    const Distances &distances_;
    bool directed_;
    std::vector<double> leaving_, entering_;
    std::vector<List> after_, before_;
};

} // namespace steinercut
