#pragma once

#include "steinercut/flow/max_flow.hpp"
#include "steinercut/rings/ring_point.hpp"

// Numbered as in Sundar and Rathinam's paper on the multiple depot ring star.
namespace steinercut {

/// (15): x_ij + y_ij <= y_jj, since a customer that is assigned is on no ring, and either use needs
/// j on one. (16): x_dj <= 2 y_jj at a depot d.
Cuts pair_cuts(const RingPoint &point);

/// (4), exactly: x(delta(S)) >= 2 y_i(S) for customers S, since the ring that holds i's host has a
/// depot outside. One flow per customer; of those that give one set, the best `per_set` are kept.
Cuts subtour_cuts(const RingPoint &point, int per_set);

/// (18): y_ij + y_jk + y_ki <= 1, since a host is assigned to no other, so any two exclude each
/// other. (19): x(delta(S)) is at least twice that sum for customers S that hold i, j and k. One
/// flow for each two arcs in use that follow one another.
Cuts odd_hole_cuts(const RingPoint &point);

/// The support with the depots as sinks, and for each customer i a source n + i that has an arc of
/// capacity `factor` * y_ij to each customer j.
MaxFlow flow_to_depots(const RingPoint &point, double factor);
/// The source side of such a flow, without the added sources.
Nodes customers_reached(const MaxFlow &flow);

} // namespace steinercut
