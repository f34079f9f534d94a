#pragma once

#include "steinercut/separators/cut.hpp"

// Cuts for vehicles of one capacity, which start and end at depots. They may pass nodes that they
// do not serve, so the graph may be a street network. Each function throws std::invalid_argument
// if an array has the wrong length, or the capacity is not positive.
namespace steinercut {

struct Loads {
    double capacity = 0;
    Flags depot;
    /// The demand of each node. That of a depot is ignored.
    std::vector<double> node;
    /// The demand of each edge, or nothing.
    std::vector<double> edge;
    /// The nodes that must be visited even without a demand, or nothing.
    Flags terminal;
};

/// Up to `most` sets S without a depot that violate x(delta(S)) >= 2 k(S), most violated first.
///
/// k(S) is the demand of S and of the edges with an end in S, over the capacity, rounded up. So
/// many vehicles serve that demand, and each enters S and leaves it again.
///
/// A heuristic. It shrinks the support, tries its components, grows a set from each node, takes
/// the sets that are best without the rounding from flows, and ends with a tabu search.
std::vector<Nodes> capacity_sets(const Graph &graph, Values value, const Loads &loads, int most,
                                 unsigned seed, double tolerance = default_tolerance);

/// The rows of such sets. If `directed`, they are x(arcs leaving S) >= k(S). A two-index model has
/// its whole bound from them, so before it gives none at a fractional point, this trims large sets.
Cuts capacity_cuts(const Graph &graph, Values value, const Loads &loads, bool directed, int most,
                   unsigned seed, double tolerance = default_tolerance);

/// Strengthened combs: x(delta(H)) + sum x(delta(A_i + B_i)) >= s + 1, for an odd
/// s = sum k(A_i) + k(B_i) + k(A_i + B_i). A_i lies in the handle H and B_i outside, and a set with
/// the depots has the k of its complement.
///
/// The capacity cuts of the three sets add up to x(delta(A + B)) + x(A : B) >= its part of s. No
/// edge of delta(H) is in two teeth, and the left side is a sum of cuts and therefore even.
/// A heuristic, which looks for blossoms in `shrinkings` shrunk graphs.
Cuts capacity_comb_cuts(const Graph &graph, Values value, const Loads &loads, int shrinkings,
                        unsigned seed, double tolerance = default_tolerance);

/// Generalised large multistars: x(delta(S)) >= 2 (d(S) + sum d(j) x(S : j)) / capacity, where j is
/// a customer outside S. Unlike the others, they need each customer to be passed once only.
///
/// Each stretch of a route within S crosses the boundary twice, and its vehicle also holds the
/// demands just before and after it. Exact, by one flow for each customer, unless a demand is more
/// than half the capacity. The demands of edges play no part.
Cuts multistar_cuts(const Graph &graph, Values value, const Loads &loads,
                    double tolerance = default_tolerance);

} // namespace steinercut
