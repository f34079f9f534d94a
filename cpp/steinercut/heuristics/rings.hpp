#pragma once

#include "steinercut/heuristics/distances.hpp"

#include <cmath>
#include <random>

// What the local searches for routes from depots share.
namespace steinercut {

using Random = std::mt19937;

/// One cycle per depot. Each list starts with its depot.
class Rings {
  public:
    struct Place {
        int ring = -1, after = 0;
        double cost = infinity;
    };

    /// With `loops`, a step may go by way of the ring's own depot where that is shorter. Throws
    /// std::invalid_argument unless the distances are symmetric and the rings disjoint.
    Rings(const Distances &distances, std::vector<Nodes> rings, bool loops = false);

    const std::vector<Nodes> &rings() const { return rings_; }
    int ring_of(int node) const { return ring_of_[node]; }
    bool holds(int node) const { return ring_of_[node] >= 0; }
    /// All nodes but the depots, on a ring or not.
    Nodes non_depots() const;
    double length() const;

    /// The cheapest place in one ring, or in any.
    Place best_place(int node, int ring) const;
    Place best_place(int node) const;
    void insert(int node, Place place);
    double saving(int node) const;
    void remove(int node);
    /// Applies improving 2-opt moves at the edges of these nodes, and of the nodes those move.
    void untangle(Nodes nodes, const Deadline &deadline);

  private:
    double step(const Nodes &ring, int from, int to) const {
        const Distances &distance = *distances_;
        const double direct = from == to ? 0 : distance(from, to);
        return loops_ ? std::min(direct, distance(ring[0], from) + distance(ring[0], to)) : direct;
    }
    int position(int node) const;

    const Distances *distances_;
    std::vector<Nodes> rings_;
    std::vector<int> ring_of_;
    bool loops_;
};

/// Draws groups of customers that lie near each other.
class Vicinities {
  public:
    Vicinities(const Distances &distances, const Nodes &customers);
    /// A customer and up to `most` - 1 of its nearest, in random order.
    Nodes draw(Random &random, int most) const;

  private:
    std::vector<Nodes> near_;
};

struct Annealing {
    long steps;
    /// The first temperature; the last is a hundredth of it.
    double heat;
    unsigned seed;
};

/// Simulated annealing on a state with `value()` and `shake(random, deadline)`. Returns the best
/// state seen.
template <class State> State anneal_state(State state, Annealing plan, const Deadline &deadline) {
    Random random(plan.seed);
    std::exponential_distribution<double> chance;
    State best = state, trial = state;
    double value = state.value(), best_value = value;
    for (long step = 0; step < plan.steps && !deadline.expired(); ++step) {
        trial = state;
        trial.shake(random, deadline);
        const double tried = trial.value();
        const double heat = plan.heat * std::pow(0.01, double(step) / double(plan.steps));
        if (tried > value + heat * chance(random))
            continue;
        std::swap(state, trial);
        if ((value = tried) < best_value)
            best = state, best_value = value;
    }
    return best;
}

} // namespace steinercut
