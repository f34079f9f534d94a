#pragma once

#include "steinercut/circuits/circuit_separator.hpp"
#include "steinercut/circuits/visit_sets.hpp"

namespace steinercut {

/// Finds subtour and zero-half cuts for a circuit that may leave nodes out.
class VisitSeparator : public CircuitSeparator {
  public:
    VisitSeparator(Prizes prizes, unsigned seed) : prizes_(std::move(prizes)), random_(seed) {}

    CircuitRound separate(const Columns &columns, Values value, Values steady, Values length,
                          const CycleEffort &effort, const Deadline &deadline) override;

  private:
    struct Pooled {
        VisitCut cut;
        /// The last round in which it was tight or violated.
        long used;
    };

    Prizes prizes_;
    std::mt19937 random_;
    long round_ = 0;
    std::vector<Pooled> pool_;
};

} // namespace steinercut
