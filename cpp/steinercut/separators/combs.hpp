#pragma once

#include "steinercut/separators/tour_cuts.hpp"

namespace steinercut {

/// Combs z(delta(H)) + sum z(delta(A_i + B_i)) >= 3k + 1, found as blossoms of shrunk graphs.
///
/// The nodes are split into three or more classes, each with a terminal; H is a union of classes,
/// and the k teeth, k odd, are distinct pairs of classes A_i in H and B_i outside. A closed walk
/// crosses the boundaries of A, B and A + B twice each, so z(delta(A + B)) + z(A : B) >= 3. These
/// add up to 3k within the left side, which is a sum of cuts and therefore even.
///
/// Example. Two triangles have 1/2 on each edge, and three rungs of value 1 join them. Every cut
/// carries 2 or more. With one triangle as H and the rungs as teeth, the left side is
/// 3 + (2 + 2 + 2) = 9, short of 3 * 3 + 1.
///
/// A heuristic: it tries `shrinkings` ways to form the classes, at one Gomory-Hu tree each. The
/// first of a comb's sets is H. Loops, parallel edges and nodes without edges are fine.
std::vector<SetCut> comb_cuts(const Graph &graph, Values value, const Flags &terminal,
                              int shrinkings, unsigned seed, const Deadline &deadline = Deadline());

/// Where nodes may be left out, a comb holds if each of the three parts that a tooth makes is
/// visited. This gives the likeliest node of each part but the root's. Each one's absence takes 2
/// off the right side, since a tooth loses 1 with one part missing and at most 3 with more.
Nodes comb_witnesses(const SetCut &comb, Values visit, int root);

} // namespace steinercut
