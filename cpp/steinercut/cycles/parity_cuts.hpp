#pragma once

#include "steinercut/cycles/class_cut.hpp"
#include "steinercut/cycles/cycle_point.hpp"
#include "steinercut/deadline.hpp"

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

/// Zero-half cuts of the degree equations, the bounds y <= 1 and the `known` cuts.
/// They are valid as all zero-half cuts are: see separators/zero_half.hpp.
///
/// On one-way streets the two degree equations of a node are used apart, which no undirected comb
/// does. Each search keeps to a window of nearby nodes, so that its cuts are sparse and the cuts of
/// different places add up.
std::vector<ClassCut> parity_cuts(const CyclePoint &point, std::span<const ClassCut *const> known,
                                  ParityEffort effort, std::mt19937 &random,
                                  const Deadline &deadline);

} // namespace steinercut
