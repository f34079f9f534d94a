#pragma once

#include "steinercut/dp/decomposition.hpp"

namespace steinercut {

/// Lowers a decomposition's work by simulated annealing, with moves that turn ((a, b), c) into
/// ((a, c), b). Each sweep tries one move at every join, in time linear in the boundaries. The
/// plan comes back as it was if the last sweep leaves it no better, or the deadline passes first.
Decomposition anneal(Decomposition plan, int sweeps, unsigned seed, const Deadline &deadline);

} // namespace steinercut
