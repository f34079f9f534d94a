#pragma once

#include "steinercut/cycles/cycle_point.hpp"

namespace steinercut {

/// Node sets S, grown greedily from each end, whose subtour row is violated, or for which
/// x(S) <= y(S) - 1 has a slack of at most `most_slack`. Each has at most `most_ends` ends, and is
/// more than one chain. A set holds a depot only if there is no other.
std::vector<Nodes> near_tight_sets(const CyclePoint &point, double most_slack, int most_ends);

} // namespace steinercut
