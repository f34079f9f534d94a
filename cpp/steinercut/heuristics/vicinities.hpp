#pragma once

#include "steinercut/heuristics/annealing.hpp"
#include "steinercut/heuristics/distances.hpp"

namespace steinercut {

/// The customers that lie near each node, in either direction.
class Vicinities {
  public:
    /// Takes time quadratic in the nodes.
    Vicinities(const Distances &distances, Nodes customers);

    /// Nearest first. A customer is its own nearest.
    const Nodes &around(int node) const { return near_[node]; }
    /// A customer and up to `most` - 1 of its nearest, in random order.
    Nodes draw(Random &random, int most) const;

  private:
    Nodes customers_;
    std::vector<Nodes> near_;
};

} // namespace steinercut
