#pragma once

#include "steinercut/circuits/circuit_separator.hpp"
#include "steinercut/circuits/visit_point.hpp"

namespace steinercut {

/// Finds the cuts of a cycle in the form that rings with optional nodes obey, and homecoming cuts.
class VisitSeparator : public CircuitSeparator {
  public:
    VisitSeparator(VisitRules rules, unsigned seed)
        : CircuitSeparator(rules.directed, seed), rules_(std::move(rules)) {}

    /// From now on, cuts need hold only for rings that collect so much.
    void require_prize(double needed) { rules_.needed = needed; }

    CircuitRound separate(const Columns &columns, Values value, Values steady, Values length,
                          const CycleEffort &effort, const Deadline &deadline) override;
    CircuitCuts branching_sets(const Columns &columns, Values value, Values length,
                               int most) const override;

  private:
    std::unique_ptr<CircuitSeparator> copy() const override {
        return std::make_unique<VisitSeparator>(*this);
    }
    void require_fitting(const Columns &columns) const;

    VisitRules rules_;
};

} // namespace steinercut
