#pragma once

#include "steinercut/cycles/parity_windows.hpp"
#include "steinercut/cycles/street_point.hpp"

namespace steinercut {

/// Zero-half cuts of a directed cycle through all nodes, found on the streets. They add up two
/// kinds of row: a walk leaves each set that has some of the stops but not all, and it leaves a
/// node as often as it enters it.
///
/// Each cut is written for the stops within its sets. It is then a zero-half cut of the cycle's
/// subtour rows and degree equations, and is valid as all those are. An arc leaves a set no more
/// often than its path does, so the cut is still violated.
std::vector<ClassCut> street_cuts(const StreetPoint &point, double most_slack,
                                  const ParityEffort &effort, std::mt19937 &random,
                                  const Deadline &deadline);

} // namespace steinercut
