#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// Each node's strong component, with edges running from tail to head. No edge leads to a component
/// of lower number. Kosaraju's algorithm, in linear time.
std::vector<int> strong_components(const Graph &graph);

} // namespace steinercut
