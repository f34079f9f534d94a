#pragma once

#include "steinercut/circuits/circuit_cut.hpp"
#include "steinercut/cycles/cycle_separator.hpp"

#include <string>

namespace steinercut {

/// What one round finds.
struct CircuitRound {
    struct Tally {
        std::string family;
        int cuts;
        double seconds;
    };

    /// The cuts of a cycle's round, each written by `row_of`.
    static CircuitRound of(const CycleRound &found, CircuitCut (*row_of)(const SharedCut &));

    CircuitCuts cuts;
    std::vector<Tally> tallies;
};

/// Finds the cuts of one cycle through all nodes, and remembers them. A subclass does so for
/// circuits with more rules. One object serves one thread.
class CircuitSeparator {
  public:
    CircuitSeparator(bool directed, unsigned seed) : cycles_(directed, seed) {}
    CircuitSeparator(const CircuitSeparator &) = default;
    virtual ~CircuitSeparator() = default;

    /// As `CycleSeparator::separate`. A whole point that meets the degree equations and is not of
    /// this kind gets at least one cut.
    virtual CircuitRound separate(const Columns &columns, Values value, Values steady,
                                  Values length, const CycleEffort &effort,
                                  const Deadline &deadline);

    /// Up to `most` subtour rows whose slack, whole in every solution, lies between 0 and 1 here.
    virtual CircuitCuts branching_sets(const Columns &columns, Values value, Values length,
                                       int most) const;

    /// As `CycleSeparator::use_streets`.
    void use_streets(StreetMap map) { cycles_.use_streets(std::move(map)); }

    /// A separator for another thread, which knows the cuts found so far.
    std::unique_ptr<CircuitSeparator> fork(unsigned seed) const;
    /// Takes up cuts that a fork has found.
    void remember(const CircuitCuts &cuts);

  protected:
    virtual std::unique_ptr<CircuitSeparator> copy() const {
        return std::make_unique<CircuitSeparator>(*this);
    }

    CycleSeparator cycles_;
};

} // namespace steinercut
