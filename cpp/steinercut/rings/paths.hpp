#pragma once

#include "steinercut/rings/ring_point.hpp"

// Cuts against paths from one depot to another. D' is a set of depots, and D'' the rest.
namespace steinercut {

/// Sundar and Rathinam's (5) and (6), exactly, for customers j and k that both use a depot edge:
///     x(D' : j) + 3 x_jk + x(k : D'') <= 2 (y_jj + y_kk),
///     x(D' : j) + x(k : D'') + y_a(S) <= x(delta(S + j + k))   for a in S.
/// The depot edges counted lie on different rings, and a ring that meets S crosses the boundary by
/// one more edge than is counted. One flow for each such pair, and for each a if that one is light.
Cuts path_elimination_cuts(const RingPoint &point);

/// The violated `RingHomecoming` cuts. They leave out the edges that are `return_trips`.
Cuts homecoming_cuts(const RingPoint &point, const Flags &return_trips);

} // namespace steinercut
