#pragma once

#include "steinercut/heuristics/distances.hpp"
#include "steinercut/rings/ring_point.hpp"

namespace steinercut {

/// Lower bounds on what each customer pays for its assignment, for a model without assignment
/// columns. After the model's own, column k is the payment of the k-th customer.
///
/// The customer pays more than c unless a ring reaches one of its hosts of cost at most c, and then
/// x(delta(S)) >= 2 for any set S of customers around those hosts. Adding this up over c, with a
/// minimum cut for each S, gives all the strength of the assignment columns and their cuts (4).
///
/// The rows leave out their edges: each has minus the smaller coefficient of its two ends.
/// `assignment` must be complete and not negative. About one flow per customer.
Cuts assignment_cuts(const RingPoint &point, const Distances &assignment);

} // namespace steinercut
