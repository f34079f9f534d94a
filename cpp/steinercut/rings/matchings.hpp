#pragma once

#include "steinercut/rings/ring_point.hpp"

#include <optional>

namespace steinercut {

/// The 2-matching inequalities (17) as x(delta(H) - T) - x(T) >= 1 - |T|, for customers H and an
/// odd set T of edges to other customers: rings cross delta(H) an even number of times. With a
/// threshold the handles are components of the fractional edges; without, the search is exact,
/// by one Gomory-Hu tree.
Cuts two_matching_cuts(const RingPoint &point, std::optional<double> threshold);

/// The same for any handle, and with depot edges as teeth, once the `return_trips` are left out.
Cuts single_edge_parity_cuts(const RingPoint &point, const Flags &return_trips);

/// Combs on the graph with the depots merged, less what their `comb_witnesses` lack.
Cuts ring_comb_cuts(const RingPoint &point, int shrinkings, unsigned seed);

} // namespace steinercut
