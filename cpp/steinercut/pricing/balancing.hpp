#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/pricing/rows.hpp"

namespace steinercut {

struct Balance {
    std::vector<double> duals;
    /// For each column.
    std::vector<double> values;
};

/// Lagrangian ascent by iterative scaling. A column has the value exp(-reduced cost / softness),
/// and each row in turn moves its dual value so that it is met. The duals are a guess, and prove
/// nothing until pricing has tested them.
///
/// The first `equality_count` rows are equalities, and the others are at least their side. All
/// coefficients of a row have one sign. Stops early at the deadline.
Balance balance_rows(const Coefficients &of_columns, Values costs, Values sides, int equality_count,
                     std::vector<double> duals, double softness, int passes,
                     const Deadline &deadline);

} // namespace steinercut
