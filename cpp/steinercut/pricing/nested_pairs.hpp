#pragma once

#include "steinercut/pricing/prices.hpp"
#include "steinercut/pricing/route_graph.hpp"

// A walk with few open pairs may beat one that has those and more (Ropke and Cordeau). It can
// follow the other's completion and skip the second jobs that it does not need, as long as skipping
// is never slower. What a skipped job might have earned is credited when its pair is opened.
namespace steinercut {

/// Whether each route of this kind of vehicle is still one, no dearer and nowhere later, once a
/// pair is taken out of it. False also where that would take long to tell.
bool may_skip_pairs(const Fleet &fleet, int kind);

/// For each pair that the graph keeps, the most that a walk's reduced cost rises if it skips the
/// second job. The prices have no rank-1 cuts.
std::vector<double> skipping_losses(const RouteGraph &graph, const Prices &prices);

/// Credits with which opening a pair earns a part of what both its jobs do. A heuristic that keeps
/// only the cheapest labels would otherwise keep those that have opened most.
std::vector<double> fair_credits(const RouteGraph &graph, const Prices &prices);

} // namespace steinercut
