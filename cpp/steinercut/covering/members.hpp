#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/graph.hpp"

namespace steinercut {

struct Members {
    /// A node of each group; none if there is no walk.
    Nodes nodes;
    double length = infinity;
};

/// The nodes at which a cheapest walk meets the groups in their order, from the first to the last.
/// Edges run from tail to head and cost zero or more.
///
/// One search for each group. It starts from all nodes of the group before, each at the cost of
/// getting there. After the deadline each search ends at the first node that it finds. That is far
/// quicker for scattered groups, but the walk may be dearer, or be missed where streets have traps.
Members cheapest_members(const Graph &graph, Values cost, std::span<const Nodes *const> groups,
                         const Deadline &deadline);

} // namespace steinercut
