#pragma once

#include "steinercut/reductions/network.hpp"

namespace steinercut {

/// The terminals in depth-first order of their minimum spanning tree under shortest paths. Visiting
/// them so costs at most twice `tree_cost`, and no tour costs less than `tree_cost`.
struct SpanningTour {
    Nodes order;
    double tree_cost = 0;
};

/// Takes one shortest-path search in all (Mehlhorn). Throws std::invalid_argument unless the
/// terminals are connected.
SpanningTour spanning_tour(const Network &network);

} // namespace steinercut
