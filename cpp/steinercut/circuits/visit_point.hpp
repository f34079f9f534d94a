#pragma once

#include "steinercut/circuits/circuit_cut.hpp"
#include "steinercut/cycles/cycle_point.hpp"

// Rings from depots through some of the other nodes. The column of id v is the visit y_v: the
// number of times that the rings pass node v. Undirected rings have three nodes or more.
namespace steinercut {

struct VisitRules {
    bool directed;
    /// The depots come first, and no ring holds two.
    int depot_count;
    bool one_ring_each;
    /// What each node brings, and the least that the rings must collect to be of interest.
    std::vector<double> prize;
    double needed = 0;
};

/// A node that the point leaves out *follows* the nearest one that it visits: each row treats the
/// two alike, since the LP would otherwise dodge the row by way of the follower.
class VisitPoint : public CyclePoint {
  public:
    /// The rules must outlive the point. `length` is that of the columns.
    VisitPoint(const VisitRules &rules, const Columns &columns, Values values, Values length);

    std::vector<Nodes> violated_sets(std::mt19937 &random) const override;
    /// x(S) <= y(S) - y_k, for a set S without a depot and its likeliest node k. A ring through k
    /// leaves S, so some node that it visits in S has no arc within S. If the other nodes hold
    /// less than the prize that is needed, some ring must enter S, and 1 takes the place of y_k.
    /// A set with the only depot stands for the nodes outside it.
    std::optional<ClassCut> subtour_row(Nodes set) const override;
    /// Those of the arcs at the depots, which are in no chain.
    std::vector<ClassCut> further_rows() const override;
    /// Found with the depots merged, less what their `comb_witnesses` lack.
    std::vector<ClassCut> combs(int shrinkings, unsigned seed,
                                const Deadline &deadline) const override;
    void add_degree(CutSum &sum, int node, bool leaving) const override;
    void add_stretch(CutSum &sum, const Nodes &stretch) const override;
    bool visits_every_node() const override { return false; }
    bool is_visited_once(int node) const override {
        return node >= depot_count || rules_.one_ring_each;
    }

    /// The visited nodes of a set and their followers, in increasing order.
    Nodes widened(const Nodes &set) const;

  private:
    Nodes outside(const Nodes &set) const { return complement_of(node_count(), set); }
    Nodes smaller_side(Nodes set) const;
    /// Adds x(S) - y(S), which is minus half of x(delta(S)) and so the same for the other side.
    static void add_boundary(CutSum &sum, const Nodes &set);

    const VisitRules &rules_;
    std::vector<Nodes> followers_;
};

} // namespace steinercut
