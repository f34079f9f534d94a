#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/graph.hpp"

#include <random>

namespace steinercut {

struct ParityEffort {
    /// The searches for each end of a chain. Each looks at a window around a random end.
    double windows_per_end = 0.5;
    /// A window's number of ends is drawn between these, evenly in its logarithm.
    int fewest_ends = 8;
    int most_ends = 200;
    int most_rows = 500;
    int cuts_per_window = 3;
};

/// A row of a zero-half sum, which a window holds if it has all these nodes. There is at least one.
struct LocalRow {
    Nodes nodes;
    std::vector<int> odd_columns = {};
    bool odd_rhs = false;
    double slack = 0;
};

/// Returns distinct sums of rows that give violated zero-half cuts, as positions in `rows`.
///
/// Each search keeps to a window of nearby nodes, so that its cuts are sparse and the cuts of
/// different places add up. A window grows from one of the `centres` along `neighbours`.
std::vector<std::vector<int>> odd_sums_in_windows(std::span<const LocalRow> rows,
                                                  Values column_value, const Nodes &centres,
                                                  const std::vector<Nodes> &neighbours,
                                                  const ParityEffort &effort, std::mt19937 &random,
                                                  const Deadline &deadline);

} // namespace steinercut
