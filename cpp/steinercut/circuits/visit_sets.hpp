#pragma once

#include "steinercut/circuits/visit_cut.hpp"

namespace steinercut {

/// What the nodes bring, and the least that a circuit must collect to be of interest.
struct Prizes {
    std::vector<double> prize;
    double needed;
};

/// Finds the node sets whose subtour rows matter at one point. All sets are without node 0.
class VisitSets {
  public:
    /// The point and the prizes must outlive this. `length` is that of the arcs of `graph`.
    VisitSets(const VisitPoint &point, const Prizes &prizes, const Graph &graph, Values length);

    /// Exact: these include a set whose row is most violated.
    std::vector<Nodes> violated() const;
    /// Sets and complements of at most `most_nodes` nodes, grown greedily, with at most this slack;
    /// and the two ends of each arc.
    std::vector<Nodes> near_tight(double most_slack, int most_nodes) const;

    /// Adds the nodes that the point leaves out and that lie nearest to the set. The LP would
    /// otherwise dodge the set's row through them.
    Nodes widened(Nodes set) const;
    /// The subtour row, on the smaller side. If the nodes outside the set hold less than the prize
    /// that is needed, a circuit must enter it, and node 0 is the witness.
    VisitCut row(const Nodes &set) const;

  private:
    void grow(int start, double most_slack, int most_nodes, std::vector<Nodes> &sets) const;
    Nodes visited_outside(const Nodes &set) const;

    const VisitPoint &point_;
    const Prizes &prizes_;
    /// For each visited node, the others that have it as their nearest.
    std::vector<Nodes> followers_;
};

} // namespace steinercut
