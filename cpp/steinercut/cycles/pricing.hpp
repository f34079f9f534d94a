#pragma once

#include "steinercut/cycles/class_cut.hpp"

namespace steinercut {

/// For each arc, the sum over the cuts of weight times its coefficient in `CutReader::row`.
std::vector<double> weighted_sum(const Graph &graph, std::span<const SharedCut> cuts,
                                 Values weights);

/// The same for all pairs of `count` nodes, by rows.
std::vector<double> weighted_table(std::size_t count, std::span<const SharedCut> cuts,
                                   Values weights);

} // namespace steinercut
