#include "cli/scoring.h"

#include "base/memory.h"
#include "experiment/source.h"
#include "formats/table.h"
#include "score/ranks.h"

bool bx_open_output(const bx_options *options, bx_output *output, bx_error *error) {
    *output = (bx_output){0};
    for (int i = 0; options->output && i < options->operands; i++)
        if (bx_same_file(options->operand[i], options->output))
            return bx_fail(error, "-o %s would replace the input; choose another name",
                           options->output);
    return bx_output_open(output, options->output, error);
}

/* A file is only tried, so that a killed computation leaves nothing behind. A pipe stays open, as
 * closing it would end its reader. */
static bool try_output(const bx_options *options, bx_output *output, bx_error *error) {
    bool ok = bx_open_output(options, output, error);
    if (ok && output->temporary.text[0])
        bx_output_discard(output);
    return ok;
}

static void normalize(const bx_graph *graph, double *scores) {
    double pairs = (graph->nodes - 1.0) * (graph->nodes - 2.0) / (graph->directed ? 1 : 2);
    for (uint32_t node = 0; graph->nodes > 2 && node < graph->nodes; node++)
        scores[node] /= pairs;
}

static bool write_table(const bx_graph *graph, const double *scores, const bx_options *options,
                        bx_output *output, bx_error *error) {
    bx_ranking ranking = {0};
    bool ok = (output->stream || bx_open_output(options, output, error)) &&
              (!options->top || bx_rank(scores, graph->nodes, &ranking, error));
    uint32_t count = options->top ? (uint32_t)BX_MIN(options->top, graph->nodes) : graph->nodes;
    if (ok)
        bx_table_write(output->stream, &graph->labels, scores, ranking.order, count,
                       options->raw_labels);
    bx_ranking_free(&ranking);
    return ok && bx_output_commit(output, error);
}

bool bx_score_graph(bx_compute *compute, const bx_options *options, const bx_monitor *monitor,
                    bx_error *error) {
    bx_source source = {.graph = options->operand[0], .reading = options->reading};
    bx_output output = {0};
    bx_graph graph = {0};
    bx_origin origin;
    bx_team team = {0};
    bx_engine engine = {&team, monitor, (bx_kernel)BX_MAX(options->kernel, BX_KERNEL_AUTO)};
    double *scores = NULL;
    bool ok = bx_kernel_check(engine.kernel, error) && try_output(options, &output, error) &&
              bx_source_load(&source, monitor, &graph, &origin, error) &&
              bx_team_open(&team, (int)options->threads, error) &&
              BX_NEW(scores, graph.nodes, error) &&
              compute(&graph, options, &engine, scores, error);
    if (ok && options->normalize)
        normalize(&graph, scores);
    ok = ok && write_table(&graph, scores, options, &output, error);
    free(scores);
    bx_team_close(&team);
    bx_graph_free(&graph);
    bx_output_discard(&output);
    return ok;
}
