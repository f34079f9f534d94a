#pragma once

#include "steinercut/separators/connectivity.hpp"
#include "steinercut/separators/depot_cuts.hpp"
#include "steinercut/separators/odd_cuts.hpp"
#include "steinercut/separators/round.hpp"

namespace steinercut {

/// How routes treat the depots: the models STSP and NO, CA and CO, and location.
enum class DepotRule { passable, own_routes, located };

/// The rows of the two-index models of Rodriguez-Pereira et al. (2019), separated as in their
/// section 2.3. The columns are those of `DepotColumns`, and then half the degree of each node.
/// Safe to call from several threads.
class TwoIndexSeparator {
  public:
    /// Dead ends are cut off at the nodes that are no `stop`; customers and depots are stops.
    TwoIndexSeparator(Graph graph, Flags customer, Flags depot, Flags stop, DepotRule rule);

    int column_count() const { return visits(graph_.node_count()); }
    /// Connectivity for customers and the components they induce; parity with one edge in H.
    Cuts initial_rows() const;
    /// The best `limit` rows by efficacy. `point` has a value for each column.
    Round separate(Values point, Effort effort, int limit) const;

  private:
    int visits(int node) const {
        return DepotColumns(graph_).count(rule_ == DepotRule::located) + node;
    }
    /// Writes the connectivity row of a small set with its nodes' degrees and the edges within it.
    void halve(Cut &cut) const;
    /// Rewrites rows in z = x + sign * y into the two columns of each edge.
    Cuts in_both_columns(Cuts cuts, double sign) const;
    Cuts parity_rows(std::vector<ToothedCut> found) const;
    /// `total` is x + y. Exact without a threshold.
    Cuts connectivity_rows(Values point, Values total, std::optional<double> threshold) const;

    Graph graph_;
    Flags customer_, stop_;
    Demands demands_;
    DepotRule rule_;
};

} // namespace steinercut
