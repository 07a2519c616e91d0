#include "estimate/estimate.h"

#include "base/memory.h"
#include "base/random.h"

bx_task bx_estimate_task(const bx_layout *layout, bx_variant variant, bool canonical) {
    return (bx_task){layout, variant.estimator->method, variant.settings, canonical,
                     .sides = BX_BOTH};
}

bx_pivots bx_draw_pivots(const bx_layout *layout, uint64_t seed, uint32_t repetition,
                         uint32_t *rows) {
    /* Stream 0 is the generators', which often get the same seed. */
    bx_random random = bx_random_stream(seed, (uint64_t)repetition + 1);
    bx_random_permutation(&random, rows, layout->nodes);
    for (uint32_t i = 0; i < layout->nodes; i++)
        rows[i] = layout->internal[rows[i]];
    return (bx_pivots){rows, layout->nodes, bx_random_next(&random)};
}

void bx_extrapolate(const bx_pass *pass, double *scores) {
    const bx_layout *layout = pass->task->layout;
    bx_pass_collect(pass, layout->pair_credit * layout->nodes / pass->used, scores);
}

bool bx_estimate(const bx_graph *graph, bx_estimate_options options, const bx_engine *engine,
                 double *scores, bx_effort *effort, bx_error *error) {
    double start = bx_now(engine->monitor);
    bx_layout layout = {0};
    bx_plan plan = {0};
    bx_pass pass = {0};
    uint32_t *rows = NULL;
    bool ok = bx_layout_build(graph, NULL, &layout, error) && BX_NEW(rows, graph->nodes, error);
    bx_task task = bx_estimate_task(&layout, options.variant, options.canonical);
    bx_budget budget = {BX_MIN(options.budget.pivots, graph->nodes), options.budget.seconds};
    if (ok) {
        bx_pivots pivots = bx_draw_pivots(&layout, options.seed, 0, rows);
        ok = bx_plan_make(&plan, &task, engine->kernel, pivots, budget, engine->team->threads,
                          engine->monitor, error) &&
             bx_pass_open(&pass, &task, engine, &plan, pivots, error);
    }
    budget.seconds -= bx_now(engine->monitor) - start;
    ok = ok && bx_pass_advance(&pass, budget, (bx_span){0, 1}, error);
    if (ok && bx_task_pauses(&task) && pass.used == 0 && graph->nodes > 0)
        ok = bx_fail_as(error, BX_INFEASIBLE, "not one pivot was finished in %s: %s",
                        bx_duration_text(options.budget.seconds).text, task.method->unbounded);
    if (ok)
        bx_extrapolate(&pass, scores);
    *effort = (bx_effort){pass.used, bx_now(engine->monitor) - start, bx_pass_kernel(&pass)};
    bx_pass_close(&pass);
    bx_layout_free(&layout);
    free(rows);
    return ok;
}
