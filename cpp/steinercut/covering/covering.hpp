#pragma once

#include "steinercut/graph/graph.hpp"

namespace steinercut {

/// The task of a closed walk from `root` that crosses an arc of each group.
///
/// Several nodes may stand for one junction of the streets, as when they tell how it was entered.
/// A *link* is all arcs between two junctions, in either direction.
struct Covering {
    /// Throws std::invalid_argument unless the graph is strongly connected and without loops, and
    /// each group lists one or more of its arcs.
    Covering(Graph graph, std::vector<std::vector<int>> groups, const Nodes &junction, int root);

    Graph graph;
    std::vector<std::vector<int>> groups;
    int root;

    /// The groups that list each arc.
    std::vector<std::vector<int>> groups_of;
    /// 1 for an arc that is a group by itself, and so must be crossed.
    std::vector<int> least;
    /// The junctions, with an edge for each link.
    Graph links;
    Nodes junction;
    std::vector<int> link_of;
    /// For each link, its number of *streets*: groups within it, no two with an arc in common.
    std::vector<int> streets;
};

} // namespace steinercut
