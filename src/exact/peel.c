/* Folds each row of degree 1 into its neighbour until none is left, in O(rows + arcs).
 *
 * A row with hanging trees lies on every path between two of them, and between any of them and
 * the rest of its component: the count of Shah (2017). A member of just one group is
 * such a leaf too. */
#include "exact/peel.h"

#include "base/memory.h"

/* `weight` ends up as a row's own plus that of all that was folded into it. A folded row has
 * `degree` 0. */
static void fold_leaves(const bx_graph *graph, uint32_t *degree, uint32_t *weight, double *scores) {
    const bx_arcs *arcs = &graph->out;
    for (uint32_t start = 0; start < bx_rows(graph); start++)
        for (uint32_t leaf = start; degree[leaf] == 1;) {
            uint32_t arc = arcs->first[leaf];
            while (degree[arcs->head[arc]] == 0)
                arc++;
            uint32_t parent = arcs->head[arc];
            uint32_t hanging = weight[parent] - (parent < graph->nodes);
            scores[parent] += (double)hanging * weight[leaf];
            weight[parent] += weight[leaf];
            degree[leaf] = 0;
            degree[parent]--;
            leaf = parent;
        }
}

bool bx_peel(const bx_graph *graph, uint32_t *weight, double *scores, bx_error *error) {
    uint32_t rows = bx_rows(graph), *degree = NULL, *component = NULL, *size = NULL;
    bool ok =
        BX_NEW(degree, rows, error) && BX_NEW(component, rows, error) && BX_NEW(size, rows, error);
    if (ok) {
        bx_graph_components(graph, 0, component, degree);
        for (uint32_t row = 0; row < rows; row++) {
            degree[row] = bx_degree(&graph->out, row);
            weight[row] = row < graph->nodes;
            size[component[row]] += weight[row];
        }
        fold_leaves(graph, degree, weight, scores);
        for (uint32_t row = 0; row < rows; row++) {
            uint32_t hanging = weight[row] - (row < graph->nodes);
            scores[row] += (double)hanging * (size[component[row]] - weight[row]);
            if (degree[row] == 0)
                weight[row] = BX_NO_NODE;
        }
    }
    free(degree);
    free(component);
    free(size);
    return ok;
}
