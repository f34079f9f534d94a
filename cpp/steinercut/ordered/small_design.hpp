#pragma once

#include "steinercut/ordered/node_mask.hpp"
#include "steinercut/ordered/sections.hpp"

#include <array>
#include <utility>

namespace steinercut {

/// A set of edges on at most 64 nodes, which says exactly whether it holds a tour. The question
/// is one of disjoint paths, and is answered by backtracking: exponential time at worst.
class SmallDesign {
  public:
    enum class Verdict { holds, fails, unknown };

    /// Starts with no edges. Throws std::invalid_argument if there are too many nodes.
    explicit SmallDesign(const Sections &sections);

    void set(int edge, bool present);
    /// Tries chordless paths for one section after another, at most `steps` steps in all.
    Verdict route(int tour, long steps);
    /// After `route` said that it holds: writes the tour's paths.
    void write_paths(int tour, SectionPaths &paths) const;

  private:
    /// A section to be routed.
    struct Task {
        int section, from, to;
        /// Whether an edge joins the ends that the tour's other section does not take.
        bool direct;
        /// The path so far, without its ends.
        Nodes inner;
    };

    bool adjacent(int u, int v) const;
    /// The free nodes that paths of free nodes lead to.
    NodeMask reach(int from, NodeMask free) const;
    /// Whether a path through one or more free nodes joins the two.
    bool can_join(int from, int to, NodeMask free) const;
    /// Routes this task and all later ones through the free nodes.
    bool start(std::size_t task, NodeMask free);
    /// The same, with this task's path already at `node`.
    bool extend(std::size_t task, int node, NodeMask free, NodeMask usable);
    std::vector<int> edges_between(int u, int v) const;

    const Sections &sections_;
    Flags present_;
    /// Each node's neighbours by the present edges.
    std::array<NodeMask, most_mask_nodes> near_{};
    std::vector<Task> tasks_;
    long steps_left_ = 0;
};

} // namespace steinercut
