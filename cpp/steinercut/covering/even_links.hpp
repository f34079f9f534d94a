#pragma once

#include "steinercut/covering/covering.hpp"
#include "steinercut/deadline.hpp"

namespace steinercut {

/// A whole number of crossings for each link, near the point's, with an even sum at each junction.
///
/// The point's numbers are rounded. Junctions that are then odd are paired greedily, along paths on
/// which a crossing is added or, where the streets allow it, taken away. Throws OutOfTime.
std::vector<int> even_links(const Covering &task, Values cost, Values point,
                            const Deadline &deadline);

} // namespace steinercut
