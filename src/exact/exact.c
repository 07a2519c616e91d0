/* Brandes (2001): one forward search from every node, in O(nm) unweighted and O(nm log n) weighted.
 * For canonical centrality, the same over each search's canonical tree (Geisberger 2008). */
#include "exact/exact.h"

#include "base/memory.h"
#include "base/random.h"
#include "exact/peel.h"
#include "exact/scaled.h"

static const bx_method EVERY_PATH_ONCE = BX_SCALED_METHOD(.factor = 1);

/* Consecutive rows are siblings, so they make batches whose lanes move in step. The batches go in
 * random order, which makes the first ones a fair sample for the kernel and the time remaining. */
static bool list_sources(const bx_layout *layout, uint32_t *sources, uint32_t *count,
                         bx_error *error) {
    uint32_t *rows = NULL, *batch = NULL;
    bool ok = BX_NEW(rows, layout->rows, error) && BX_NEW(batch, layout->rows / BX_LANES, error);
    *count = 0;
    for (uint32_t row = 0; ok && row < layout->rows; row++)
        if (layout->weight[row] > 0 && bx_degree(&layout->out, row) > 0)
            rows[(*count)++] = row;
    uint32_t batches = *count / BX_LANES;
    bx_random_permutation(&(bx_random){0}, batch, batches);
    for (uint32_t i = 0; i < *count; i++)
        sources[i] =
            rows[i / BX_LANES < batches ? batch[i / BX_LANES] * BX_LANES + i % BX_LANES : i];
    free(rows);
    free(batch);
    return ok;
}

static bool sum_all_sources(const bx_layout *layout, bool canonical, const bx_engine *engine,
                            double *scores, bx_kernel *kernel, bx_error *error) {
    bx_task task = {layout, &EVERY_PATH_ONCE, {0}, canonical, BX_FORWARD};
    bx_pivots pivots = {0};
    bx_plan plan = {0};
    bx_pass pass = {0};
    uint32_t *sources;
    bool ok =
        BX_NEW(sources, layout->rows, error) && list_sources(layout, sources, &pivots.count, error);
    pivots.rows = sources;
    bx_budget all = {pivots.count, INFINITY};
    ok = ok &&
         bx_plan_make(&plan, &task, engine->kernel, pivots, all, engine->team->threads,
                      engine->monitor, error) &&
         bx_pass_open(&pass, &task, engine, &plan, pivots, error) &&
         bx_pass_advance(&pass, all, (bx_span){0, 1}, error);
    if (ok)
        bx_pass_collect(&pass, layout->pair_credit, scores);
    *kernel = bx_pass_kernel(&pass);
    bx_pass_close(&pass);
    free(sources);
    return ok;
}

bool bx_exact(const bx_graph *graph, bx_exact_options options, const bx_engine *engine,
              double *scores, bx_kernel *kernel, bx_error *error) {
    uint32_t *weight = NULL;
    double *from_trees = NULL;
    bx_layout layout = {0};
    bool peels = options.reduce && !options.canonical && bx_graph_is_symmetric(graph);
    for (uint32_t node = 0; node < graph->nodes; node++)
        scores[node] = 0;
    bool ok = !peels ||
              (BX_NEW(weight, bx_rows(graph), error) && BX_NEW(from_trees, bx_rows(graph), error) &&
               bx_peel(graph, weight, from_trees, error));
    ok = ok && bx_layout_build(graph, weight, &layout, error) &&
         sum_all_sources(&layout, options.canonical, engine, scores, kernel, error);
    for (uint32_t node = 0; ok && peels && node < graph->nodes; node++)
        scores[node] += 2 * layout.pair_credit * from_trees[node];
    bx_layout_free(&layout);
    free(weight);
    free(from_trees);
    return ok;
}
