#pragma once

#include "steinercut/heuristics/annealing.hpp"
#include "steinercut/ordered/sections.hpp"

namespace steinercut {

/// Routes each tour in turn under `length`, with the edges of earlier tours free. A tour for which
/// no cycle is found in time has empty paths. Lengths are finite and not negative. A heuristic, at
/// one shortest-path search for each section that moves.
SectionPaths route_tours(const Sections &sections, Values length, unsigned seed,
                         const Deadline &deadline);

/// Lowers the cost of the edges in use by taking some away and rerouting the sections they carried.
/// `paths` must be a solution, with a path for every section.
SectionPaths improve_tours(const Sections &sections, Values cost, SectionPaths paths,
                           Annealing plan, const Deadline &deadline);

} // namespace steinercut
