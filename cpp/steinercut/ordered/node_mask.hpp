#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace steinercut {

/// A set of nodes, a bit each.
using NodeMask = std::uint64_t;
inline constexpr int most_mask_nodes = 64;

constexpr NodeMask bit(int node) { return NodeMask{1} << node; }
constexpr int first_node(NodeMask nodes) { return std::countr_zero(nodes); }
constexpr NodeMask without_first(NodeMask nodes) { return nodes & (nodes - 1); }

} // namespace steinercut
