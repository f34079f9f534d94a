#pragma once

#include "steinercut/heuristics/annealing.hpp"
#include "steinercut/ordered/sections.hpp"

namespace steinercut {

/// Up to 64 nodes. Lowers the cost of the edges in use: a step takes some away, gives each tour
/// that needed them its cheapest new cycle, and then drops every edge that all tours can do
/// without. `paths` must be a solution, with a path for every section.
SectionPaths improve_design(const Sections &sections, Values cost, const SectionPaths &paths,
                            Annealing plan, const Deadline &deadline);

} // namespace steinercut
