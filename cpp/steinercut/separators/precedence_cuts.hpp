#pragma once

#include "steinercut/separators/cut.hpp"

namespace steinercut {

/// Cuts for routes from a depot that visit every other node once, where the tail of each pair must
/// come before its head, in the same route. The graph is directed, and has a value for each arc.
/// Throws std::invalid_argument if a node is out of range, or the pairs form a cycle or hold the
/// depot.
///
/// Each cut says that at least one arc leaves a set of nodes, without touching some that are barred
/// (Balas, Fischetti and Pulleyblank). The way home from a node avoids all that must precede it,
/// the way to a node avoids all that must follow it, and the way from the tail of a pair to its
/// head avoids the depot, all that must precede the tail, and all that must follow the head. Exact
/// for these three kinds, by two flows for each node and one for each pair.
Cuts precedence_cuts(const Graph &graph, Values value, int depot, std::span<const Edge> pairs,
                     double tolerance = default_tolerance);

} // namespace steinercut
