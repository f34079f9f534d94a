#pragma once

#include "steinercut/heuristics/distances.hpp"

namespace steinercut {

/// Distances less a potential at each end, and each stop's nearest under them.
///
/// The shift changes all tours alike. Without it, where stops hang off a few hubs, the hubs are
/// everyone's nearest and every long edge looks like a gain worth searching for.
class Neighbourhood {
  public:
    /// Takes time linear in the known distances, which must outlive it. Throws
    /// std::invalid_argument unless they are symmetric.
    explicit Neighbourhood(const Distances &distances);

    const Distances &distances() const { return distances_; }
    const std::vector<std::vector<Distances::Near>> &lists() const { return lists_; }
    double operator()(int from, int to) const {
        return distances_(from, to) - (potential_[from] + potential_[to]);
    }

  private:
    const Distances &distances_;
    std::vector<double> potential_;
    std::vector<std::vector<Distances::Near>> lists_;
};

} // namespace steinercut
