#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// A cut that brings an undirected ring back to its own depot. For depots D, customers S and j in
/// S,
///
///     x(D : j) <= x(D : S - j) + x(S : other customers),
///
/// since a ring that goes from D to j returns to D before it meets another depot. Each model writes
/// this row in its own columns.
struct RingHomecoming {
    /// For each node, whether it is in D.
    Flags is_home;
    /// The customer j.
    int first;
    /// The smallest and the largest S among those that violate the cut most.
    Nodes smallest, largest;
};

/// Tries each depot of each customer, and all of them together, with one flow each. That cuts off
/// every whole point with a path from one depot to another. Edges of value zero are passed over.
std::vector<RingHomecoming> violated_homecomings(const Graph &support, Values value,
                                                 const Flags &is_depot, double tolerance);

} // namespace steinercut
