#pragma once

#include "steinercut/separators/cut.hpp"

#include <algorithm>

namespace steinercut {

/// Splits the cost of any tour z into `base` plus a non-negative excess:
///
///     c z = base + sum of edge_excess(e, z_e) + sum of dual_r (a_r z - rhs_r).
///
/// This is an identity for any duals >= 0, so nothing rests on the accuracy of an LP solver.
/// Every tour must satisfy the rows. One with a positive right side must be a sum of cuts, with
/// each edge listed once, and that side even; the slack of any other is left out of the excess.
///
/// Example. Terminals a, b and c form a triangle with costs ab = 3, ac = 4 and bc = 5. Their rows
/// z(delta(v)) >= 2 have duals 1, 2 and 3, so all reduced costs are zero and the base is 12. A part
/// that crosses ab twice and ac once has 3 at a's row. Any tour around it has at least 4, so the
/// part's excess is 1 * (4 - 2), and it cannot be in a tour that costs less than 14.
class DualBound {
  public:
    struct Row {
        double dual;
        int rhs;
        /// The number of edges in the row.
        int length;

        /// The least excess of the row once some of its edges add up to `count`: a sum of cuts is
        /// even. Being superadditive, the excesses of disjoint edge sets add up to a bound.
        double excess(int count) const {
            const int next_even = count + count % 2;
            return dual * std::max(0, next_even - rhs);
        }
    };
    struct Entry {
        int row;
        int coefficient;
    };

    /// Rows whose dual is not positive are ignored.
    DualBound(Values cost, const Cuts &rows, Values dual)
        : reduced_(cost.begin(), cost.end()), entries_(cost.size()) {
        for (std::size_t index = 0; index < rows.size(); ++index) {
            if (!(dual[index] > 0))
                continue;
            for (auto [edge, coefficient] : rows[index].terms) {
                reduced_[edge] -= dual[index] * coefficient;
                if (rows[index].rhs > 0)
                    entries_[edge].push_back({int(rows_.size()), int(coefficient)});
            }
            rows_.push_back({dual[index], int(rows[index].rhs), int(rows[index].terms.size())});
            base_ += dual[index] * rows[index].rhs;
        }
        for (double reduced : reduced_)
            base_ += least_reduced_cost(reduced);
    }

    double base() const { return base_; }
    /// By how much so many crossings exceed the edge's best choice, in reduced cost.
    double edge_excess(int edge, int times) const {
        return reduced_[edge] * times - least_reduced_cost(reduced_[edge]);
    }
    const Row &row(int index) const { return rows_[index]; }
    /// The rows of an edge, in increasing order.
    const std::vector<Entry> &entries(int edge) const { return entries_[edge]; }

  private:
    /// The least that an edge can add, crossed from zero to two times.
    static double least_reduced_cost(double reduced) { return std::min(0.0, 2 * reduced); }

    double base_ = 0;
    std::vector<double> reduced_;
    std::vector<Row> rows_;
    std::vector<std::vector<Entry>> entries_;
};

} // namespace steinercut
