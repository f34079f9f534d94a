#pragma once

#include "steinercut/separators/connectivity.hpp"
#include "steinercut/separators/round.hpp"

namespace steinercut {

/// The rows of the two-index model, as in section 2.3 of Rodriguez-Pereira et al. (2019).
/// Column e is x_e and column m + e is y_e. Safe to call from several threads.
class TwoIndexSeparator {
  public:
    TwoIndexSeparator(Graph graph, Flags terminal);

    int column_count() const { return 2 * graph_.edge_count(); }
    /// (4); (2) on terminals and on the components they induce; (3) with one edge in H.
    Cuts initial_rows() const;
    Round separate(Values point, Effort effort, int limit) const;

  private:
    /// Rewrites rows in z = x + sign * y into the two columns of each edge.
    Cuts in_both_columns(Cuts cuts, double sign) const;

    Graph graph_;
    Flags terminal_;
    Demands demands_;
};

} // namespace steinercut
