#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/separators/cut.hpp"

#include <array>

namespace steinercut {

enum class Family {
    connectivity,
    parity,
    steiner_set,
    dead_end,
    comb,
    return_to_depot,
    pair,
    path_elimination,
    odd_hole,
    assignment,
    cover,
    reach,
    section,
    order,
    partition,
    blocking,
    zero_half
};
/// In the order of `Family`.
inline constexpr std::array family_names = {
    "connectivity",     "parity",   "steiner-set", "dead-end", "comb",  "return-to-depot", "pair",
    "path-elimination", "odd-hole", "assignment",  "cover",    "reach", "section",         "order",
    "partition",        "blocking", "zero-half"};

/// How hard a round looks: just enough to judge an integer point, cheaply, or with everything.
enum class Effort { integer, heuristic, exact };

/// What one call from a solver's callback finds, with the time spent on each family.
struct Round {
    Cuts cuts;
    std::array<double, family_names.size()> seconds{};

    /// Runs a separator and returns whether it found anything.
    template <class Separate> bool run(Family family, Separate separate) {
        const Deadline timer;
        Cuts found = separate();
        for (Cut &cut : found) {
            cut.family = static_cast<int>(family);
            cuts.push_back(std::move(cut));
        }
        seconds[static_cast<int>(family)] += timer.elapsed();
        return !found.empty();
    }
};

} // namespace steinercut
