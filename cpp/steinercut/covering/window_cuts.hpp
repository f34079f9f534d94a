#pragma once

#include "steinercut/covering/covering.hpp"
#include "steinercut/deadline.hpp"
#include "steinercut/separators/cut.hpp"

#include <random>

namespace steinercut {

struct WindowEffort {
    /// The searches for each node at which the point is fractional.
    double windows_per_node = 0.2;
    /// A window's number of nodes is drawn between these, evenly in its logarithm.
    int fewest_nodes = 10;
    int most_nodes = 150;
    int most_rows = 500;
    int cuts_per_window = 3;
};

/// Zero-half cuts of the balance equations, the groups, and the `known` rows, which have whole
/// numbers and hold for all walks. They are valid as all zero-half cuts are: see
/// separators/zero_half.hpp.
///
/// They join parity with connectivity, as K-C inequalities do, and with direction, as zigzag
/// inequalities do. Each search keeps to a window of nearby nodes, so that its cuts are sparse.
Cuts window_cuts(const Covering &task, Values point, std::span<const Cut *const> known,
                 const WindowEffort &effort, std::mt19937 &random, const Deadline &deadline);

} // namespace steinercut
