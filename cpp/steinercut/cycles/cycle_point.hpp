#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// The support of an LP's point that meets the degree equations.
///
/// Its arcs of value 1 form *chains*. The nodes within a chain play no part in finding cuts, so the
/// searches work on the others, the *ends*: a node with no such arc is a chain by itself.
struct CyclePoint {
    CyclePoint(const Graph &graph, Values values, bool directed);

    bool is_whole(int arc) const;
    /// The other end of the node's chain, or the node itself.
    int far_end(int end) const;

    bool directed;
    Graph support;
    std::vector<double> value;
    /// Each arc's number in the graph given.
    std::vector<int> column;
    /// Each in order, along the arcs if they are directed. Nodes on a cycle of 1s are in none.
    std::vector<Nodes> chains;
    std::vector<int> chain_of;
    Nodes ends;
    Flags is_end;
};

/// Node sets S, grown greedily from each end, whose row x(S) <= |S| - 1 has a slack of at most
/// `most_slack`, violated ones too. Each has at most `most_ends` ends, and is more than one chain.
std::vector<Nodes> near_tight_sets(const CyclePoint &point, double most_slack, int most_ends);

} // namespace steinercut
