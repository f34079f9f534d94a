#pragma once

#include "steinercut/cycles/class_cut.hpp"
#include "steinercut/deadline.hpp"

#include <random>

namespace steinercut {

/// The support of an LP's point that meets the degree equations, and the basic rows of a cycle
/// through all nodes. `VisitPoint` has those of rings that may leave nodes out.
///
/// Its arcs of value 1 form *chains*. The nodes within a chain play no part in finding cuts, so the
/// searches work on the others, the *ends*: a node with no such arc is a chain by itself.
struct CyclePoint {
    /// The nodes below `depot_count` are depots, whose arcs are in no chain. Loops are ignored.
    CyclePoint(const Graph &graph, Values values, bool directed, int depot_count = 0);
    CyclePoint(const CyclePoint &) = delete;
    virtual ~CyclePoint() = default;

    /// Exact: these include a set whose subtour row is most violated.
    virtual std::vector<Nodes> violated_sets(std::mt19937 &random) const;
    /// The subtour row of a set, if it has one.
    virtual std::optional<ClassCut> subtour_row(Nodes set) const;
    /// Rows that zero-half sums need besides those of near tight sets.
    virtual std::vector<ClassCut> further_rows() const { return {}; }
    virtual std::vector<ClassCut> combs(int shrinkings, unsigned seed,
                                        const Deadline &deadline) const;
    virtual void add_degree(CutSum &sum, int node, bool leaving) const;
    /// Adds a tight row that counts the arcs of a stretch of a chain once.
    virtual void add_stretch(CutSum &sum, const Nodes &stretch) const;
    virtual bool visits_every_node() const { return true; }
    /// Whether y <= 1 holds at a node.
    virtual bool is_visited_once(int) const { return true; }

    int node_count() const { return support.node_count(); }
    /// Whether the arc is in a chain.
    bool is_whole(int arc) const;
    /// Whether the node's y is at a bound of 1.
    bool is_sure(int node) const;
    /// The other end of the node's chain, or the node itself.
    int far_end(int end) const;

    bool directed;
    int depot_count;
    Graph support;
    /// Of the arcs, and of the nodes.
    std::vector<double> value, visit;
    /// Each arc's number in the graph given.
    std::vector<int> column;
    /// Each in order, along the arcs if they are directed. Nodes on a cycle of 1s are in none,
    /// nor are those without arcs.
    std::vector<Nodes> chains;
    std::vector<int> chain_of;
    Nodes ends;
    Flags is_end;

  protected:
    /// Sets without a root that are crossed less than twice the y of one of their nodes.
    std::vector<Nodes> sets_cut_off(Flags roots) const;
};

} // namespace steinercut
