#pragma once

#include "steinercut/heuristics/annealing.hpp"
#include "steinercut/heuristics/distances.hpp"

// What the local searches for routes from depots share.
namespace steinercut {

/// One cycle per depot. Each list starts with its depot. The distances must be finite and not
/// negative, and outlive the rings. A move takes time linear in its ring.
class Rings {
  public:
    /// Where a node can go: behind position `after` of a ring, which grows by `cost`.
    struct Place {
        int ring = -1, after = 0;
        double cost = infinity;
    };

    /// With `loops`, a step may go by way of the ring's own depot where that is shorter. Throws
    /// std::invalid_argument unless the rings are disjoint.
    Rings(const Distances &distances, std::vector<Nodes> rings, bool loops = false);

    /// Whether the distances differ by direction, so that the rings have one.
    bool directed() const { return directed_; }
    const std::vector<Nodes> &rings() const { return rings_; }
    int ring_of(int node) const { return ring_of_[node]; }
    bool holds(int node) const { return ring_of_[node] >= 0; }
    /// All nodes but the depots, on a ring or not.
    Nodes non_depots() const;
    double length() const;

    /// The cheapest place in one ring, or in any.
    Place best_place(int node, int ring) const;
    Place best_place(int node) const;
    /// The node must be on no ring.
    void insert(int node, Place place);
    /// By how much `remove` would shorten the node's ring.
    double saving(int node) const;
    /// The node must be on a ring, and not its depot.
    void remove(int node);
    /// Applies improving moves at the edges of these nodes, and of the nodes those move: 2-opt, or
    /// on directed rings a swap of two stretches that follow one another, which reverses none.
    void untangle(Nodes nodes, const Deadline &deadline);

  private:
    double step(const Nodes &ring, int from, int to) const {
        const Distances &distance = *distances_;
        const double direct = from == to ? 0 : distance(from, to);
        if (!loops_)
            return direct;
        // A row of the matrix is quicker to read than a column.
        const double homeward = directed_ ? distance(from, ring[0]) : distance(ring[0], from);
        return std::min(direct, homeward + distance(ring[0], to));
    }
    int position(int node) const;
    /// Each tries to replace the step after position `at`, and lists the nodes that it moves.
    void reverse_stretches(Nodes &ring, int at, Nodes &moved) const;
    void swap_stretches(Nodes &ring, int at, Nodes &moved) const;

    const Distances *distances_;
    std::vector<Nodes> rings_;
    std::vector<int> ring_of_;
    bool loops_, directed_;
};

/// Draws groups of customers that lie near each other.
class Vicinities {
  public:
    /// Takes time quadratic in the customers.
    Vicinities(const Distances &distances, const Nodes &customers);
    /// A customer and up to `most` - 1 of its nearest, in random order.
    Nodes draw(Random &random, int most) const;

  private:
    std::vector<Nodes> near_;
};

} // namespace steinercut
