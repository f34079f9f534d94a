#pragma once

#include "steinercut/separators/round.hpp"

namespace steinercut {

/// The sum over the sets of z(delta(S)) is at least `rhs`. Stated on node sets, it holds for
/// every closed walk through the terminals, whichever edges a model has now or prices in later.
struct SetCut {
    std::vector<Nodes> sets;
    int rhs = 2;
};

/// A closed walk may repeat nodes and edges; a cycle meets every node once.
enum class TourKind { walk, cycle };

/// The row of a cut on the edges of `graph`. Degrees are 2 on a cycle, so there the boundary of a
/// small set is written as 2|S| - 2 z(gamma(S)), which has fewer terms.
Cuts set_cut_rows(const Graph &graph, std::span<const SetCut> cuts, TourKind kind);

/// Subtracts dual * row from the cost of every pair of nodes, with rows as on a cycle.
/// `cost` is a square matrix.
void subtract_cycle_rows(std::span<const SetCut> cuts, Values dual, int node_count,
                         std::span<double> cost);

/// `sets[i]` is the cut behind `rows.cuts[i]`.
struct TourRound {
    Round rows;
    std::vector<SetCut> sets;
};

/// Connectivity cuts, and with `shrinkings` > 0 combs, from that many shrunk support graphs.
/// Returns the best `limit` by efficacy. On a cycle, `value` must have degree 2 at every node.
TourRound separate_tour(const Graph &graph, Values value, const Flags &terminal, TourKind kind,
                        int shrinkings, int limit, unsigned seed, const Deadline &deadline);

} // namespace steinercut
