#pragma once

#include "steinercut/graph/graph.hpp"
#include "steinercut/tolerances.hpp"

#include <compare>

namespace steinercut {

/// Violations up to this are LP noise.
inline constexpr double default_tolerance = tolerances::lp_noise;

struct Term {
    int column;
    double coefficient;
    auto operator<=>(const Term &) const = default;
};

/// The row sum(terms) >= rhs, and the node set it came from.
struct Cut {
    std::vector<Term> terms;
    double rhs = 0;
    double violation = 0;
    Nodes nodes;
    int family = 0;

    void add(std::span<const int> columns, double coefficient, int offset = 0) {
        for (int column : columns)
            terms.push_back({column + offset, coefficient});
    }
    /// By how much the left side exceeds the right.
    double slack(Values point) const {
        double total = -rhs;
        for (auto [column, coefficient] : terms)
            total += coefficient * point[column];
        return total;
    }
    /// Sorts the terms by column, adds up repeats and drops zeros.
    void normalise();
};

using Cuts = std::vector<Cut>;

enum class Ranking {
    violation,
    /// Violation over the row's norm: sparse rows first, which keeps the LP fast.
    efficacy
};

/// The indices of the best `limit` distinct rows, best first. Normalises every row.
std::vector<int> rank_cuts(Cuts &cuts, Ranking ranking, int limit);
/// Those rows themselves.
Cuts best_cuts(Cuts cuts, Ranking ranking, int limit);

} // namespace steinercut
