#pragma once

#include "steinercut/covering/covering.hpp"
#include "steinercut/deadline.hpp"

namespace steinercut {

/// The groups in the order in which a good walk covers them. The walk stays near `point`, which may
/// be zero; if that is a walk already, it costs no more.
///
/// It takes the whole crossings of the point, and directs the rest along trails, so that few nodes
/// are out of balance. A cheapest flow then restores the balance, and a spanning tree joins the
/// parts. Throws OutOfTime.
std::vector<int> round_to_order(const Covering &task, Values cost, Values point,
                                const Deadline &deadline);

} // namespace steinercut
