#pragma once

#include "steinercut/separators/round.hpp"

namespace steinercut {

/// The sum over the sets of z(delta(S)) is at least `rhs`. It holds for every closed walk through
/// the terminals.
struct SetCut {
    std::vector<Nodes> sets;
    int rhs = 2;
};

Cuts violated_rows(const Graph &graph, Values value, const std::vector<SetCut> &cuts,
                   double least_violation);

/// Connectivity cuts, and with `shrinkings` > 0 combs, from that many shrunk support graphs.
/// Returns the best `limit` by efficacy.
Round separate_tour(const Graph &graph, Values value, const Flags &terminal, int shrinkings,
                    int limit, unsigned seed, const Deadline &deadline);

} // namespace steinercut
