#pragma once

#include "steinercut/separators/cut.hpp"

#include <random>

// Zero-half cuts (Caprara and Fischetti). Add up some rows a x <= b with whole coefficients, halve
// the sum, and round both sides down: that holds for all whole x >= 0. If the sum's right side is
// odd, the cut is violated by half of what is left of 1 after paying the slack of each row taken
// and the value of each column whose sum is odd.
//
// Example: x + y <= 1, y + z <= 1 and x + z <= 1 are tight at (1/2, 1/2, 1/2). Their sum has even
// coefficients and the right side 3, which gives x + y + z <= 1, violated by a half.
namespace steinercut {

/// What the search needs to know of a row.
struct ParityRow {
    std::span<const int> odd_columns;
    bool odd_rhs;
    double slack;
};

/// Rows to add up. The cut is violated by (1 - weight) / 2.
struct OddSum {
    std::vector<int> rows;
    double weight;
};

/// Up to `most` sums with an odd right side and a weight below `heaviest`, light and short first.
///
/// Gaussian elimination modulo 2 clears the heaviest columns and slacks, in slightly random order.
/// It is a heuristic, which prefers earlier rows. The time is cubic in the rows and columns, over
/// the width of a word.
std::vector<OddSum> light_odd_sums(std::span<const ParityRow> rows, Values column_value,
                                   double heaviest, int most, std::mt19937 &random);

/// Zero-half cuts of rows `terms >= rhs` with whole numbers, for whole variables that are zero or
/// more. Give an equation as either of its two inequalities, and an upper bound as a row.
Cuts zero_half_cuts(const Cuts &rows, Values point, unsigned seed,
                    double tolerance = default_tolerance);

} // namespace steinercut
