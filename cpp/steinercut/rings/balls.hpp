#pragma once

#include "steinercut/heuristics/distances.hpp"
#include "steinercut/rings/ring_point.hpp"

// A customer's *balls* are the sets of all hosts up to some cost. Their cuts are less violated than
// minimum cuts, but follow the costs and not one point, so the LP cannot dodge them. A few rounds
// of them do the work of hundreds of exact ones. `assignment` must be complete and not negative.
namespace steinercut {

/// The most violated of `subtour_cuts` on each customer's balls.
Cuts ball_subtour_cuts(const RingPoint &point, const Distances &assignment);

/// The most violated of `assignment_cuts` on each customer's balls.
Cuts ball_assignment_cuts(const RingPoint &point, const Distances &assignment);

} // namespace steinercut
