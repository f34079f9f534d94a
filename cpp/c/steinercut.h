/* steinercut's separators for C, and for any language that can call it.
 *
 * Nodes and edges are numbered from 0. Each array comes with its length, which is checked. A
 * function that fails returns NULL, and steinercut_error() then says why. Several threads may share
 * a graph. The rows are those of the C++ functions of the same names. */
#ifndef STEINERCUT_H
#define STEINERCUT_H

#if defined(_WIN32) && defined(steinercut_c_EXPORTS)
#define STEINERCUT_API __declspec(dllexport)
#elif defined(__GNUC__)
#define STEINERCUT_API __attribute__((visibility("default")))
#else
#define STEINERCUT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct steinercut_graph steinercut_graph;

/* Distinct violated rows, most violated first. Row i says that the sum of coefficients[k] times the
 * value of edge indices[k], for k from starts[i] to before starts[i + 1], is at least rhs[i]. */
typedef struct steinercut_cuts {
    int count;
    const int *starts;
    const int *indices;
    const double *coefficients;
    const double *rhs;
    const double *violations;
} steinercut_cuts;

/* Why this thread's last failed call failed. The text lasts until its next failure. */
STEINERCUT_API const char *steinercut_error(void);

STEINERCUT_API steinercut_graph *steinercut_graph_new(int node_count, const int *tails,
                                                      const int *heads, int edge_count);
/* These two also take NULL. */
STEINERCUT_API void steinercut_graph_free(steinercut_graph *graph);
STEINERCUT_API void steinercut_cuts_free(steinercut_cuts *cuts);

/* Each separator takes a value for each edge, and returns at most `max_cuts` rows that are violated
 * by more than `tolerance`. */

/* z(delta(S)) >= 2, for sets S with a terminal and without the first one. If `directed`, the rows
 * are x(arcs leaving S) >= 1. Exact. */
STEINERCUT_API steinercut_cuts *steinercut_connectivity_cuts(const steinercut_graph *graph,
                                                             const double *values, int value_count,
                                                             const int *terminals,
                                                             int terminal_count, int directed,
                                                             double tolerance, int max_cuts);

/* w(delta(S) - H) - w(H) >= 1 - |H|, for odd H in delta(S) and values from 0 to 1. Exact. */
STEINERCUT_API steinercut_cuts *steinercut_cocircuit_cuts(const steinercut_graph *graph,
                                                          const double *values, int value_count,
                                                          double tolerance, int max_cuts);

/* The blossoms of a cycle through all nodes, of which there are three or more. Exact. */
STEINERCUT_API steinercut_cuts *steinercut_blossom_cuts(const steinercut_graph *graph,
                                                        const double *values, int value_count,
                                                        double tolerance, int max_cuts);

/* The combs of a closed walk through the terminals, by a heuristic. */
STEINERCUT_API steinercut_cuts *steinercut_comb_cuts(const steinercut_graph *graph,
                                                     const double *values, int value_count,
                                                     const int *terminals, int terminal_count,
                                                     unsigned seed, double tolerance, int max_cuts);

/* Rounded capacity cuts, by a heuristic. There is a demand for each node. There is also one for
 * each edge, or else `edge_demand_count` is 0. */
STEINERCUT_API steinercut_cuts *
steinercut_capacity_cuts(const steinercut_graph *graph, const double *values, int value_count,
                         const double *demands, int demand_count, const double *edge_demands,
                         int edge_demand_count, double capacity, int depot, int directed,
                         unsigned seed, double tolerance, int max_cuts);

#ifdef __cplusplus
}
#endif

#endif
