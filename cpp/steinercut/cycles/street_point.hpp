#pragma once

#include "steinercut/cycles/cycle_point.hpp"
#include "steinercut/cycles/street_map.hpp"
#include "steinercut/graph/partition.hpp"

namespace steinercut {

/// A flow along the streets, in which each node stands for some spots.
struct StreetPoint {
    int node_count() const { return graph.node_count(); }
    /// The stops at these nodes.
    Nodes stops_at(const Nodes &nodes) const { return expand(stops, nodes); }

    /// Its arcs are directed, and no two have the same tail and head.
    Graph graph;
    std::vector<double> flow;
    /// For each node, the nodes of the cycle that lie there. A mere junction has none.
    std::vector<Nodes> stops;
    int stop_count = 0;
};

/// The point of a directed cycle as a flow along the streets, seen from ever farther away.
///
/// Where two paths meet, the LP can swap their onward halves at no cost, and so evade most cuts.
/// All such points have the same flow, so a cut that the flow violates holds against them all.
/// Likewise, each view merges more of the short streets, so that its cuts cost more to evade.
///
/// Without a map, each arc is a street of its own. `length` is that of the point's columns.
std::vector<StreetPoint> street_views(const CyclePoint &point, Values length, StreetMap *map,
                                      std::mt19937 &random);

} // namespace steinercut
