#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/fleet/fleet.hpp"

#include <optional>

namespace steinercut {

/// The jobs must fit into a set of this many bits.
constexpr int most_listed_jobs = 64;

/// For each kind of vehicle and each set of jobs that it can do, a cheapest route. Nothing if that
/// takes more than `most_labels`. Throws OutOfTime.
std::optional<std::vector<Fleet::Route>> all_routes(const Fleet &fleet, std::size_t most_labels,
                                                    const Deadline &deadline);

} // namespace steinercut
