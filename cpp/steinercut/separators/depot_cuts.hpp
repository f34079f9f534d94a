#pragma once

#include "steinercut/separators/connectivity.hpp"

// Cuts for several depots, numbered as in Rodriguez-Pereira et al. (2019).
namespace steinercut {

/// The columns of a two-index model: x and y per edge, and for location z per node and h per edge
/// end, where h = (1 - z) (x - y) says that the edge is crossed once and the end is closed.
struct DepotColumns {
    const Graph &graph;

    explicit DepotColumns(const Graph &of) : graph(of) {}
    /// The column of y; that of x is the edge's own number.
    int second(int edge) const { return graph.edge_count() + edge; }
    /// The column of z.
    int open(int node) const { return 2 * graph.edge_count() + node; }
    /// The column of h. The tail's comes before the head's.
    int passing(int edge, int end) const {
        const int at_tail = open(graph.node_count()) + 2 * edge;
        return graph.edge(edge).head == end ? at_tail + 1 : at_tail;
    }
    int count(bool located) const {
        return located ? open(graph.node_count()) + 2 * graph.edge_count() : open(0);
    }
};

/// (29): z(delta(S)) + 2 open(S) >= 2 for S with a customer, whose route either starts in S or
/// enters and leaves it. Column e is z_e and column m + v is open_v. Exact without a threshold.
Cuts location_cuts(const Graph &graph, Values value, Values open, const Flags &site,
                   const Flags &customer, std::optional<double> threshold,
                   double tolerance = default_tolerance);

/// (21), or with `located` (31). A route that crosses from its depot into S by an odd set of single
/// edges crosses delta(S) once more, and not at another depot in use; this adds up over depots.
/// The printed (31) forgets that the further crossing may be an edge of H at a closed site, and so
/// cuts off routes that pass one; here h(H) is added to its left side.
/// Tries the components, without the depots, of the edges with x + y above `threshold`.
Cuts return_to_depot_cuts(const Graph &graph, Values point, const Flags &depot, bool located,
                          double threshold, double tolerance = default_tolerance);

} // namespace steinercut
