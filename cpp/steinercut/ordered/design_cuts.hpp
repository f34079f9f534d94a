#pragma once

#include "steinercut/ordered/sections.hpp"

// Cuts in the design variables alone: column e says that edge e is bought, with a value from 0
// to 1. Loops and parallel edges are fine. The examples have one tour, a b c d.
namespace steinercut {

/// Take away some nodes Z and split the rest in two. The sections of a tour that have an end on
/// each side need an edge each across the split, but for one through each of its Steiner nodes in
/// Z. This holds two-connectivity, and more where the order changes sides often. Found by local
/// search from `starts` splits per tour.
///
/// Example. All four sections cross the split {a, c} | {b, d}, so it needs four edges, or three
/// with a Steiner node taken away. The ring a c b d is two-connected, but has only cb and da.
Cuts order_cuts(const Sections &sections, Values design, int starts, unsigned seed,
                const Deadline &deadline);

/// Without any one node, a tour still joins its other terminals: p classes that each hold one of
/// them need p - 1 edges between them, and p with no node gone. One greedy partition for
/// each node and each group of tours that share terminals.
///
/// Example. A hub has an edge of 1 to each terminal, and the ring a b c d has 1/2 on each edge.
/// Without the hub, the four terminals have 2 between them and need 3.
Cuts partition_cuts(const Sections &sections, Values design, const Deadline &deadline);

/// y(gamma(H)) + y(delta(H) - F) >= |H| - (|F| - 1) / 2 for terminals H and odd F in delta(H): half
/// the sum of their degrees, which are at least 2, and of y <= 1 on F, rounded up. One Gomory-Hu
/// tree.
///
/// Example. H is the triangle a b c with 1/2 on each edge, and F has an edge of 1 out of each
/// corner. All three degrees are 2, but the left side is 3/2 and the right 3 - 1.
Cuts odd_design_cuts(const Sections &sections, Values design);

/// Up to 64 nodes. Grows the likeliest edges into a large set that does not hold some tour; one of
/// the other edges must be bought. At an integer point, finding none proves that it is a solution,
/// unless the deadline has passed; that proof can take exponential time.
///
/// Example. On just these four nodes, the ring a c b d is bought. With ab added it still holds no
/// tour, and with cd as well it does. So cd stays out of the set, and the cut is y_cd >= 1.
Cuts blocking_cuts(const Sections &sections, Values design, bool integer, unsigned seed,
                   const Deadline &deadline);

/// Up to 64 nodes. The paths of every tour in a design, or none if it does not hold them all.
SectionPaths paths_in(const Sections &sections, Values design, const Deadline &deadline);

/// All the above that apply. At an integer point it is exact up to 64 nodes.
Round separate_design(const Sections &sections, Values design, Effort effort, int limit,
                      unsigned seed, const Deadline &deadline);

} // namespace steinercut
