#include "steinercut/circuits/circuit_separator.hpp"

#include <stdexcept>

namespace steinercut {

CircuitRound CircuitRound::of(const CycleRound &found, CircuitCut (*row_of)(const SharedCut &)) {
    CircuitRound round;
    for (const SharedCut &cut : found.cuts)
        append(round.cuts, row_of(cut));
    for (std::size_t family = 0; family < cycle_family_names.size(); ++family)
        round.tallies.push_back(
            {cycle_family_names[family], found.counts[family], found.seconds[family]});
    return round;
}

CircuitRound CircuitSeparator::separate(const Columns &columns, Values value, Values steady,
                                        Values length, const CycleEffort &effort,
                                        const Deadline &deadline) {
    if (columns.graph().node_count() < 3)
        throw std::invalid_argument("a cycle needs three nodes");
    return CircuitRound::of(
        cycles_.separate(columns.graph(), value, steady, length, effort, deadline), CircuitCut::of);
}

CircuitCuts CircuitSeparator::branching_sets(const Columns &columns, Values value, Values length,
                                             int most) const {
    CircuitCuts chosen;
    for (const SharedCut &cut : cycles_.branching_sets(columns.graph(), value, length, most))
        append(chosen, CircuitCut::of(cut));
    return chosen;
}

std::unique_ptr<CircuitSeparator> CircuitSeparator::fork(unsigned seed) const {
    auto other = copy();
    other->cycles_.reseed(seed);
    return other;
}

// A cut's table is a valid cut by itself, since its terms by id only strengthen it.
void CircuitSeparator::remember(const CircuitCuts &cuts) {
    std::vector<SharedCut> tables;
    for (const auto &cut : cuts)
        if (cut->on_arcs)
            tables.push_back(cut->on_arcs);
    cycles_.remember(tables);
}

} // namespace steinercut
