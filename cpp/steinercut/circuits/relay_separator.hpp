#pragma once

#include "steinercut/circuits/circuit_separator.hpp"

namespace steinercut {

/// The routes of k depots, joined like the legs of a relay into one cycle through all nodes. Node
/// d < k is left as depot d's start, and entered as the end of the route before; the arc from d to
/// (d + 1) mod k is an idle depot. All other nodes are customers.
struct Relay {
    /// An arc between customers that passes a depot, so that only that depot's route may take it.
    struct Passage {
        int id, tail, head, depot;
    };

    int node_count, depot_count;
    /// By increasing id.
    std::vector<Passage> passages;

    int end_of(int depot) const { return (depot + 1) % depot_count; }
    int depot_ending_at(int node) const { return (node + depot_count - 1) % depot_count; }
};

/// Finds the cuts of a directed cycle, which all hold for a relay, and homecoming cuts:
///
///     x(starts of D -> S) + x(S -> S) + x(S -> ends of the other depots) <= |S|
///
/// for depots D and customers S, where a passage counts as an arc to its depot's end and one from
/// its start. A stretch of m customers within S has m - 1 arcs. It cannot both come from a depot in
/// D and lead to one outside D, since what leaves a depot returns to it before meeting another.
class RelaySeparator : public CircuitSeparator {
  public:
    RelaySeparator(Relay relay, unsigned seed)
        : CircuitSeparator(true, seed), relay_(std::move(relay)), random_(seed) {}

    CircuitRound separate(const Columns &columns, Values value, Values steady, Values length,
                          const CycleEffort &effort, const Deadline &deadline) override;

  private:
    std::unique_ptr<CircuitSeparator> copy() const override {
        return std::make_unique<RelaySeparator>(*this);
    }

    Relay relay_;
    std::mt19937 random_;
};

} // namespace steinercut
