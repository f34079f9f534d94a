#pragma once

#include "steinercut/heuristics/vicinities.hpp"

#include <memory>

// What the local searches for routes from depots share.
namespace steinercut {

/// One cycle per depot. Each list starts with its depot. The distances must be finite and not
/// negative, and outlive the rings. In a long ring, moves look only at nearby nodes.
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
    const Vicinities &vicinities() const { return *vicinities_; }
    /// Whether a place for the node is found without a scan of a long ring.
    bool is_at_hand(int node) const;

    /// A cheap place in one ring, or in any.
    Place best_place(int node, int ring) const;
    Place best_place(int node) const;
    /// The node must be on no ring.
    void insert(int node, Place place);
    /// By how much `remove` would shorten the node's ring.
    double saving(int node) const { return saving_[node]; }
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
    /// Calls `visit` with the positions in a ring of the nearest nodes that are on any ring. It
    /// gets all positions if the ring is short, or if none of the node's vicinity is on a ring.
    template <class Visit> void for_positions_near(int node, int ring, Visit visit) const;
    /// Brings `position_` up to date from a position on, and the costs between two positions.
    void renumber(const Nodes &ring, int from);
    void measure(const Nodes &ring, int first, int last);
    /// Each tries to replace the step after position `at`, and lists the nodes that it moves.
    void reverse_stretches(int ring, int at, Nodes &moved);
    void swap_stretches(int ring, int at, Nodes &moved);

    const Distances *distances_;
    std::vector<Nodes> rings_;
    std::shared_ptr<const Vicinities> vicinities_;
    std::vector<int> ring_of_, position_;
    /// For each node on a ring, the step after it and its `saving`; zero for the others.
    std::vector<double> leg_, saving_;
    bool loops_, directed_;
};

} // namespace steinercut
