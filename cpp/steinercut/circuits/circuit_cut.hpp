#pragma once

#include "steinercut/cycles/class_cut.hpp"

// Cuts for circuits with more rules than a plain cycle has: several depots, or stops that
// may be left out.
namespace steinercut {

/// Some of a model's columns, as arcs that may be parallel. Any other column is a loop. Each column
/// has an id, its number in the whole model, which it keeps when others go.
class Columns {
  public:
    /// Throws std::invalid_argument unless there is one id per arc.
    Columns(Graph graph, std::vector<int> ids);

    const Graph &graph() const { return graph_; }
    int id(int column) const { return ids_[column]; }
    /// The column with this id, or -1.
    int find(int id) const;

  private:
    Graph graph_;
    std::vector<int> ids_, by_id_;
};

/// The row "terms by id, less the shifted table of `on_arcs` over all but the loops, >= rhs".
/// The table, which may be null, spares an entry for each pair of nodes.
struct CircuitCut {
    SharedCut on_arcs;
    std::vector<Term> terms;
    double rhs = 0;

    /// The same row as the class cut.
    static CircuitCut of(const SharedCut &cut) { return {cut, {}, -cut->shifted_rhs()}; }
    /// The same where nodes may be left out, and the visit of node v has the id v.
    static CircuitCut with_visits(const SharedCut &cut);
};

using CircuitCuts = std::vector<std::shared_ptr<const CircuitCut>>;

inline void append(CircuitCuts &cuts, CircuitCut cut) {
    cuts.push_back(std::make_shared<CircuitCut>(std::move(cut)));
}

/// The cuts written out on these columns.
Cuts rows_on(const Columns &columns, const CircuitCuts &cuts);

/// For each column, the sum over the cuts of weight times its coefficient.
std::vector<double> weighted_sum(const Columns &columns, const CircuitCuts &cuts, Values weights);

/// The same for all pairs of nodes, by rows, without the terms by id. A cut holds for arcs that
/// were in no model when it was found, with no such term.
std::vector<double> weighted_table(int node_count, const CircuitCuts &cuts, Values weights);

} // namespace steinercut
