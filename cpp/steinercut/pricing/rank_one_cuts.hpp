#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/pricing/rows.hpp"

namespace steinercut {

/// What a rank-1 cut remembers: the legs that the point's walks need, all legs among the jobs that
/// those touch, or everything. More makes the cut stronger, and pricing slower.
enum class CutMemory { legs, jobs, everything };

struct RankOneSearch {
    int most_cuts;
    /// No job is in more of the new cuts, which spreads them out.
    int most_per_job;
    CutMemory memory;
    double least_violation;
    unsigned seed;
};

/// Rank-1 cuts that the columns violate at these values, with the most violated first.
///
/// All cuts on one job or three are tried, and a local search finds those on four or five. A cut
/// with the same shares as a `known` one also remembers all that that one does.
std::vector<RankOneRow> rank_one_cuts(const Fleet &fleet, const WalkColumns &columns, Values values,
                                      std::span<const RankOneRow *const> known,
                                      const RankOneSearch &search, const Deadline &deadline);

} // namespace steinercut
