#include "steinercut/pricing/balancing.hpp"

#include <cmath>

namespace steinercut {

namespace {
/// No dual moves by more than so many times the softness at once. A column that is far too cheap
/// then lowers all its rows alike, and not just the first.
constexpr double longest_step = 1;
/// Values are kept from overflowing, and from becoming too small to compute with quickly.
constexpr double largest_exponent = 200;
constexpr int passes_between_refreshes = 10;

class Balancer {
  public:
    Balancer(const Coefficients &of_columns, Values costs, std::vector<double> duals,
             double softness)
        : of_columns_(of_columns), costs_(costs), softness_(softness), rows_(duals.size()),
          balance{std::move(duals), std::vector<double>(costs.size())} {
        for (int column = 0; column < std::ssize(costs); ++column)
            for (int at = of_columns.starts[column]; at < of_columns.starts[column + 1]; ++at)
                group_of(of_columns.positions[at], of_columns.values[at]).push_back(column);
    }

    void refresh() {
        for (int column = 0; column < std::ssize(costs_); ++column) {
            double reduced = costs_[column];
            for (int at = of_columns_.starts[column]; at < of_columns_.starts[column + 1]; ++at)
                reduced -= of_columns_.values[at] * balance.duals[of_columns_.positions[at]];
            balance.values[column] =
                std::exp(std::clamp(-reduced / softness_, -largest_exponent, largest_exponent));
        }
    }

    /// One step of Newton's method on the logarithm of the row's activity.
    void meet(int row, double side, bool is_equality) {
        double activity = 0;
        double slope = 0;
        for (const Group &group : rows_[row]) {
            double sum = 0;
            for (int column : group.columns)
                sum += balance.values[column];
            activity += group.coefficient * sum;
            slope += group.coefficient * group.coefficient * sum;
        }
        if (activity == 0)
            return;
        const double wanted = std::log(side / activity) * activity / slope;
        double step = std::clamp(wanted, -longest_step, longest_step);
        if (!is_equality)
            step = std::max(step, -balance.duals[row] / softness_);
        if (step == 0)
            return;
        const double moved = balance.duals[row] + step * softness_;
        balance.duals[row] = is_equality ? moved : std::max(moved, 0.0);
        for (const Group &group : rows_[row]) {
            const double factor = std::exp(step * group.coefficient);
            for (int column : group.columns)
                balance.values[column] *= factor;
        }
    }

  private:
    /// The columns that have the same coefficient in a row.
    struct Group {
        double coefficient;
        Nodes columns;
    };

    Nodes &group_of(int row, double coefficient) {
        for (Group &group : rows_[row])
            if (group.coefficient == coefficient)
                return group.columns;
        return rows_[row].emplace_back(Group{coefficient, {}}).columns;
    }

    const Coefficients &of_columns_;
    Values costs_;
    double softness_;
    std::vector<std::vector<Group>> rows_;

  public:
    Balance balance;
};
} // namespace

Balance balance_rows(const Coefficients &of_columns, Values costs, Values sides, int equality_count,
                     std::vector<double> duals, double softness, int passes,
                     const Deadline &deadline) {
    Balancer balancer(of_columns, costs, std::move(duals), softness);
    for (int pass = 0; pass < passes && !deadline.expired(); ++pass) {
        if (pass % passes_between_refreshes == 0)
            balancer.refresh();
        for (int row = 0; row < std::ssize(sides); ++row)
            balancer.meet(row, sides[row], row < equality_count);
    }
    balancer.refresh();
    return std::move(balancer.balance);
}

} // namespace steinercut
