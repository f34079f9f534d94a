#pragma once

#include "steinercut/deadline.hpp"

#include <cmath>
#include <random>
#include <utility>

namespace steinercut {

using Random = std::mt19937;

/// True once in `count` times, by one draw.
inline bool one_in(Random &random, unsigned count) { return random() % count == 0; }

struct Annealing {
    /// The last temperature as a share of the first: cold enough that hardly a loss is taken.
    static constexpr double last_heat = 0.01;

    long steps;
    /// The first temperature.
    double heat;
    unsigned seed;
};

/// Simulated annealing on a state with `value()` and `shake(random, deadline)`. A step copies the
/// state and shakes it, and a loss of d is kept with chance exp(-d / temperature). Returns the
/// state of least value seen.
template <class State> State anneal_state(State state, Annealing plan, const Deadline &deadline) {
    Random random(plan.seed);
    std::exponential_distribution<double> chance;
    State best = state;
    State trial = state;
    double value = state.value();
    double best_value = value;
    for (long step = 0; step < plan.steps && !deadline.expired(); ++step) {
        trial = state;
        trial.shake(random, deadline);
        const double tried = trial.value();
        const double progress = double(step) / double(plan.steps);
        const double heat = plan.heat * std::pow(Annealing::last_heat, progress);
        if (tried > value + heat * chance(random))
            continue;
        std::swap(state, trial);
        value = tried;
        if (value < best_value) {
            best = state;
            best_value = value;
        }
    }
    return best;
}

} // namespace steinercut
