/* betwixt's side of make bench-peers, so that it is timed as the peers are: without reading.
 *
 *   subject export GRAPH FILE                    the edges as arrays, for the peers to load
 *   subject exact GRAPH FILE THREADS SECONDS     exact scores, given up after so many seconds
 *   subject linear GRAPH FILE THREADS SECONDS    `linear` on random pivots for about that long
 *
 * Scores go to FILE as doubles, and the timing to standard output as JSON. */
#include "base/file.h"
#include "base/memory.h"
#include "estimate/estimate.h"
#include "exact/exact.h"
#include "experiment/record.h"
#include "experiment/source.h"

#include <string.h>

static void put_edge(FILE *stream, uint32_t tail, uint32_t head, double length) {
    struct {
        uint32_t tail, head;
        double length;
    } edge = {tail, head, length};
    fwrite(&edge, sizeof edge, 1, stream);
}

/* Groups become their pairs. Lengths stay scaled to integers, so the peers see the same ties. */
static void export_edges(const bx_graph *graph, FILE *stream) {
    const bx_arcs *arcs = &graph->out;
    uint32_t shape[] = {graph->nodes, graph->directed, arcs->length != NULL, 0};
    fwrite(shape, sizeof shape, 1, stream);
    for (uint32_t row = graph->groups ? graph->nodes : 0; row < bx_rows(graph); row++)
        for (uint32_t arc = arcs->first[row]; arc < arcs->first[row + 1]; arc++)
            if (graph->groups)
                for (uint32_t other = arcs->first[row]; other < arc; other++)
                    put_edge(stream, arcs->head[other], arcs->head[arc], 1);
            else if (graph->directed || row < arcs->head[arc])
                put_edge(stream, row, arcs->head[arc], arcs->length ? arcs->length[arc] : 1);
}

/* getrusage would count the parent's memory from before the exec. */
static void report(double seconds, bool whole) {
    bx_bytes status;
    bx_error error;
    const char *peak =
        bx_read_file("/proc/self/status", &status, &error) ? strstr(status.data, "VmHWM:") : NULL;
    printf("{\"seconds\": %g, \"whole\": %s, \"mebibytes\": %g, \"version\": \"%s\"}\n", seconds,
           whole ? "true" : "false", peak ? strtod(peak + strlen("VmHWM:"), NULL) / 1024 : 0,
           BX_VERSION);
    free(status.data);
}

/* Follows the progress of an exact run, and interrupts it at a limit. Its batches come in random
 * order, so the part that was done is a fair sample of the whole. */
typedef struct {
    double limit, first, last, fraction;
    atomic_int stop;
} stopwatch;

static void follow(void *context, double fraction) {
    stopwatch *watch = context;
    watch->last = bx_now(&(bx_monitor){0});
    watch->first = watch->first ? watch->first : watch->last;
    watch->fraction = fraction;
    watch->stop = fraction > 0 && fraction < 0.5 && watch->last - watch->first > watch->limit;
}

static bool time_exact(const bx_graph *graph, const bx_team *team, double limit, double *scores,
                       bx_error *error) {
    stopwatch watch = {.limit = limit};
    bx_monitor monitor = {.context = &watch, .progress = follow, .interrupt = &watch.stop};
    bx_engine engine = {team, &monitor, BX_KERNEL_AUTO};
    bx_kernel kernel;
    double start = bx_now(&monitor);
    bool whole =
        bx_exact(graph, (bx_exact_options){.savings = BX_ALL_SAVINGS}, &engine, scores, &kernel, error);
    double seconds = whole ? bx_now(&monitor) - start
                           : watch.first - start + (watch.last - watch.first) / watch.fraction;
    report(seconds, whole);
    return whole || error->kind == BX_INTERRUPTED;
}

/* As in an experiment, the layout and the choice of kernel are off the clock. */
static bool time_linear(const bx_graph *graph, const bx_team *team, double limit, bx_error *error) {
    bx_monitor monitor = {0};
    bx_engine engine = {team, &monitor, BX_KERNEL_AUTO};
    bx_layout layout;
    bx_plan plan;
    bx_pass pass = {0};
    uint32_t *rows = NULL;
    bx_variant linear = bx_variant_at((size_t)bx_choice_find(bx_estimators(), "linear"));
    bx_task task = bx_estimate_task(&layout, linear, false);
    bool ok = bx_layout_build(graph, NULL, &layout, error) && BX_NEW(rows, graph->nodes, error);
    bx_pivots pivots = ok ? bx_draw_pivots(&layout, 1, 0, rows) : (bx_pivots){0};
    ok = ok &&
         bx_plan_make(&plan, &task, engine.kernel, pivots, (bx_budget){UINT32_MAX, INFINITY},
                      team->threads, &monitor, error) &&
         bx_pass_open(&pass, &task, &engine, &plan, pivots, error) &&
         bx_pass_advance(&pass, (bx_budget){UINT32_MAX, limit}, (bx_span){0, 1}, error);
    if (ok)
        report(pass.seconds / pass.used / (layout.directed ? 2 : 1), false);
    bx_pass_close(&pass);
    bx_layout_free(&layout);
    free(rows);
    return ok;
}

int main(int count, char **arguments) {
    bool exports = count == 4 && strcmp(arguments[1], "export") == 0;
    uint64_t threads = 1;
    double limit = 0, *scores = NULL;
    if (!exports && (count != 6 || !bx_parse_count(arguments[4], &threads) ||
                     !bx_parse_real(arguments[5], &limit))) {
        fputs("usage: subject export|exact|linear GRAPH FILE [THREADS SECONDS]\n", stderr);
        return 2;
    }
    bx_error error;
    bx_graph graph;
    bx_origin origin;
    bx_team team = {0};
    bx_output output = {0};
    bool ok = bx_source_load(&(bx_source){.graph = arguments[2]}, &(bx_monitor){0}, &graph, &origin,
                             &error) &&
              bx_team_open(&team, (int)threads, &error) && BX_NEW(scores, graph.nodes, &error) &&
              bx_output_open(&output, arguments[3], &error);
    if (ok && exports)
        export_edges(&graph, output.stream);
    else if (ok && strcmp(arguments[1], "linear") == 0)
        ok = time_linear(&graph, &team, limit, &error);
    else if (ok && (ok = time_exact(&graph, &team, limit, scores, &error)))
        fwrite(scores, sizeof *scores, graph.nodes, output.stream);
    ok = ok && bx_output_commit(&output, &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    bx_output_discard(&output);
    free(scores);
    bx_team_close(&team);
    bx_graph_free(&graph);
    return ok ? 0 : 1;
}
