/* One route through three customers, who need two vehicles: prints the violated capacity cut. */
#include <steinercut.h>

#include <stdio.h>

int main(void) {
    const int tails[] = {0, 1, 2, 3, 0};
    const int heads[] = {1, 2, 3, 0, 2};
    const double values[] = {1, 1, 1, 1, 0};
    const double demands[] = {0, 4, 4, 4};
    const double capacity = 10;
    const int depot = 0, directed = 0, seed = 0, max_cuts = 1;

    steinercut_graph *graph = steinercut_graph_new(4, tails, heads, 5);
    steinercut_cuts *cuts = steinercut_capacity_cuts(
        graph, values, 5, demands, 4, NULL, 0, capacity, depot, directed, seed, 1e-6, max_cuts);
    steinercut_graph_free(graph);
    if (!cuts) {
        fprintf(stderr, "%s\n", steinercut_error());
        return 1;
    }
    for (int row = 0; row < cuts->count; ++row) {
        for (int entry = cuts->starts[row]; entry < cuts->starts[row + 1]; ++entry)
            printf("+ %g x%d ", cuts->coefficients[entry], cuts->indices[entry]);
        printf(">= %g\n", cuts->rhs[row]);
    }
    steinercut_cuts_free(cuts);
    return 0;
}
