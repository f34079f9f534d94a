#pragma once

#include "steinercut/circuits/circuit_cut.hpp"

// One directed circuit through node 0 and some of the other nodes. The loop at node v has the id v,
// and its value y_v says whether v is visited. The arcs x out of v add up to y_v, as do those in.
namespace steinercut {

/// The row "table over x, plus the visits' terms over y, <= the table's right side".
struct VisitCut {
    ClassCut table;
    /// By increasing node, with whole coefficients.
    std::vector<Term> visits;

    std::uint64_t hash() const;
};

/// x(S) <= y(S) - y_k, where the witness k lies in S if node 0 does not, and else outside it. A
/// circuit through k and node 0 leaves S, so some node that it visits in S has no arc within S.
/// Node 0 can be the witness of a set that is known to be left, on whichever side it lies.
VisitCut subtour_with_witness(Nodes set, int witness);

/// The support of an LP's point. One object serves one thread.
class VisitPoint {
  public:
    VisitPoint(const Graph &graph, Values values);
    VisitPoint(const VisitPoint &) = delete;

    int node_count() const { return support.node_count(); }
    double slack(const VisitCut &cut) const;
    /// The node of a set with the largest y.
    int likeliest(const Nodes &set) const;

    /// Without the loops.
    Graph support;
    std::vector<double> value, visit;
    mutable CutReader reader;
};

/// The same row, in a form that is sparse on the reader's arcs, and its number of entries there.
std::pair<CircuitCut, int> sparse_row(const VisitCut &cut, CutReader &reader);

} // namespace steinercut
