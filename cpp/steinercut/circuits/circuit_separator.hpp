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
    static CircuitRound of(const CycleRound &found, CircuitCut (*row_of)(const SharedCut &)) {
        CircuitRound round;
        for (const SharedCut &cut : found.cuts)
            append(round.cuts, row_of(cut));
        for (std::size_t family = 0; family < cycle_family_names.size(); ++family)
            round.tallies.push_back(
                {cycle_family_names[family], found.counts[family], found.seconds[family]});
        return round;
    }

    CircuitCuts cuts;
    std::vector<Tally> tallies;
};

/// Finds the cuts of one kind of circuits, and remembers them. One object serves one thread.
class CircuitSeparator {
  public:
    virtual ~CircuitSeparator() = default;

    /// As `CycleSeparator::separate`. A whole point that meets the degree equations and is not of
    /// this kind gets at least one cut.
    virtual CircuitRound separate(const Columns &columns, Values value, Values steady,
                                  Values length, const CycleEffort &effort,
                                  const Deadline &deadline) = 0;

    /// Up to `most` subtour rows whose slack, whole in every solution, lies between 0 and 1 here.
    virtual CircuitCuts branching_sets(const Columns &columns, Values value, Values length,
                                       int most) const = 0;
};

} // namespace steinercut
