#pragma once

#include "steinercut/covering/covering.hpp"
#include "steinercut/deadline.hpp"

namespace steinercut {

struct Rounded {
    /// The groups in the order in which the walk covers them.
    std::vector<int> order;
    /// The walk costs no more.
    double cost;
};

/// A good walk that stays near `point`, which may be zero; if that is a walk already, it costs no
/// more.
///
/// It makes each junction even, takes the whole crossings of the point, and directs the rest along
/// trails, so that few nodes are out of balance. A cheapest flow then restores the balance, and a
/// spanning tree joins the parts. Throws OutOfTime.
Rounded round_to_order(const Covering &task, Values cost, Values point, const Deadline &deadline);

} // namespace steinercut
