#pragma once

#include "steinercut/circuits/circuit_separator.hpp"
#include "steinercut/circuits/visit_point.hpp"

namespace steinercut {

/// Finds the cuts of a cycle in the form that rings with optional nodes obey, and homecoming cuts.
class VisitSeparator : public CircuitSeparator {
  public:
    VisitSeparator(VisitRules rules, unsigned seed)
        : rules_(std::move(rules)), cycles_(rules_.directed, seed) {}

    /// From now on, cuts need hold only for rings that collect so much.
    void require_prize(double needed) { rules_.needed = needed; }

    CircuitRound separate(const Columns &columns, Values value, Values steady, Values length,
                          const CycleEffort &effort, const Deadline &deadline) override;
    CircuitCuts branching_sets(const Columns &columns, Values value, Values length,
                               int most) const override;

  private:
    void require_fitting(const Columns &columns) const;

    VisitRules rules_;
    CycleSeparator cycles_;
};

} // namespace steinercut
