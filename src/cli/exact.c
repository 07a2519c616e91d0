#include "exact/exact.h"
#include "cli/commands.h"
#include "cli/scoring.h"

static bool compute(const bx_graph *graph, const bx_options *options, const bx_engine *engine,
                    double *scores, bx_error *error) {
    bx_exact_options how = {options->canonical,
                            options->exact_method == BX_EXACT_BRANDES ? BX_NEARBY : BX_ALL_SAVINGS};
    bx_kernel kernel;
    double start = bx_now(engine->monitor);
    bx_stage(engine->monitor, "exact scores");
    bool ok = bx_exact(graph, how, engine, scores, &kernel, error);
    bx_stage(engine->monitor, NULL);
    if (ok)
        bx_note(engine->monitor, "exact scores in %s (kernel %s, threads %d)",
                bx_duration_text(bx_now(engine->monitor) - start).text, bx_kernel_name(kernel),
                engine->team->threads);
    return ok;
}

static bool run(const bx_options *options, const bx_monitor *monitor, bx_error *error) {
    return bx_score_graph(compute, options, monitor, error);
}

const bx_command bx_exact_command = {
    .name = "exact",
    .usage = "GRAPH",
    .summary = "Compute every node's exact betweenness",
    .details = "Writes CSV: node,betweenness.\n" BX_GRAPH_HELP,
    .examples = "  betwixt exact edges.txt --top 10\n"
                "  betwixt exact grid:rows=30,columns=30 --canonical -o scores.csv\n",
    .option_sets = BX_FOR_EXACT | BX_FOR_READING | BX_FOR_COMPUTING | BX_FOR_SCORES | BX_FOR_OUTPUT,
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
