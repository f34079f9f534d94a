#pragma once

#include "steinercut/deadline.hpp"
#include "steinercut/graph/checked.hpp"

namespace steinercut {

/// A branch decomposition: edges are clusters 0..m-1, and join i makes cluster m + i of two others.
/// A cluster's boundary holds its nodes that have edges outside it, and `root` if it has that node.
/// That of a single edge holds both its ends.
struct Decomposition {
    struct Join {
        int left, right;
    };

    /// The largest boundary the dynamic program can hold.
    static constexpr int widest = 24;

    std::vector<Join> joins;
    std::vector<Nodes> boundary;
    int root = -1;
    /// The size of the largest boundary.
    int width = widest + 1;
    /// A rough count of the pairs of states that the joins meet when nothing is pruned.
    double work = infinity;

    /// Sets `width` and `work` from the joins.
    void measure();
};

/// The work of one join, from the boundary sizes of its two parts and its result.
double join_work(std::size_t left, std::size_t right, std::size_t joint);

/// The best of `trials` randomised least-fill elimination orders, with one of the flagged nodes, if
/// any, as the root. If no trial stays near `widest`, the work is infinite. Parallel edges, nodes
/// without edges and several components are fine. A trial takes about n w^3 steps for width w.
Decomposition decompose(const LooplessGraph &graph, const Flags &terminal, int trials,
                        unsigned seed, const Deadline &deadline);

} // namespace steinercut
