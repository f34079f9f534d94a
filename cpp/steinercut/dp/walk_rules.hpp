#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// What the dynamic program looks for: even degrees, and every terminal joined to the root or,
/// if there are depots, to a depot.
struct WalkRules {
    /// A component's tag has a bit for each barrier and one more, in 16 bits.
    static constexpr int most_barriers = 15;
    /// A signature counts the openings in one byte.
    static constexpr int most_counted = 120;

    Flags terminal;
    /// Depots that no walk passes through; no edge joins two. Each component of the other nodes
    /// must meet each barrier an even number of times, as closed routes from them do. A barrier
    /// that is a terminal must be used.
    Nodes barriers;
    /// Depots that walks may pass through.
    Nodes anchors;
    /// Edges that are crossed twice or not at all; empty, or one flag per edge.
    Flags opening;
    /// How many of those may be used; negative for any number.
    int most_openings = -1;
};

} // namespace steinercut
