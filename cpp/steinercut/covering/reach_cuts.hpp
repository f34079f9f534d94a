#pragma once

#include "steinercut/covering/covering.hpp"
#include "steinercut/deadline.hpp"
#include "steinercut/separators/cut.hpp"

#include <random>

namespace steinercut {

/// For a group and a node set S without the root: the arcs that leave S, and the group's arcs that
/// end outside S, are crossed at least once. Valid because the walk crosses an arc of the group,
/// and if that ends in S it must leave S again to get to the root.
///
/// The point is balanced at each node. If it is whole and not a walk that covers all groups, there
/// is a cut, unless the deadline passes. One flow for each group whose arcs share no node, and the
/// flows of `connectivity_cuts` for all others together.
Cuts reach_cuts(const Covering &task, Values point, double tolerance, const Deadline &deadline);

/// The same, but many flows end early at a random group that has been found well joined. That is
/// much quicker, and may miss a cut.
Cuts nearby_reach_cuts(const Covering &task, Values point, double tolerance, std::mt19937 &random,
                       const Deadline &deadline);

} // namespace steinercut
