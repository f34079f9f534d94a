#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/heuristics/candidates.hpp"

#include <random>

namespace steinercut {

/// Improves a tour by swapping stretches that follow one another, until no such swap gains. No
/// stretch is ever reversed, so this suits one-way streets.
Nodes swap_stretches(const Candidates &near, Nodes order, const Deadline &deadline);

/// A tour that mostly goes on to the nearest stop left, and now and then to a later one.
Nodes random_greedy_tour(const Candidates &near, std::mt19937 &random);

} // namespace steinercut
