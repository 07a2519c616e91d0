#include "estimate/estimate.h"
#include "base/memory.h"
#include "cli/commands.h"
#include "cli/scoring.h"

static bx_variant variant_of(const bx_options *options) {
    int index = options->estimator >= 0 ? options->estimator
                                        : bx_choice_find(bx_estimators(), "bisection-sampling");
    bx_variant variant = bx_variant_at((size_t)index);
    if (options->samples)
        variant.settings.samples = (unsigned)options->samples;
    variant.settings.by_length = options->distance > 0;
    return variant;
}

static bool compute(const bx_graph *graph, const bx_options *options, const bx_engine *engine,
                    double *scores, bx_error *error) {
    bx_estimate_options how = {variant_of(options),
                               options->canonical,
                               {UINT32_MAX, options->seconds},
                               options->has_seed ? options->seed : 1};
    if (options->pivots)
        how.budget = (bx_budget){(uint32_t)BX_MIN(options->pivots, UINT32_MAX), INFINITY};
    bx_effort effort;
    bx_stage(engine->monitor, how.variant.estimator->name);
    bool ok = bx_estimate(graph, how, engine, scores, &effort, error);
    bx_stage(engine->monitor, NULL);
    if (ok)
        bx_note(engine->monitor, "%s: %s of %s pivots in %s (kernel %s, threads %d)",
                bx_name_variant(how.variant).text, bx_count_text(effort.pivots).text,
                bx_count_text(graph->nodes).text, bx_duration_text(effort.seconds).text,
                bx_kernel_name(effort.kernel), engine->team->threads);
    const char *advice = how.variant.estimator->method->unbounded;
    if (ok && advice && !how.canonical && !options->pivots && effort.pivots < graph->nodes)
        bx_note(engine->monitor, "for more pivots in that time: %s", advice);
    return ok;
}

static bool run(const bx_options *options, const bx_monitor *monitor, bx_error *error) {
    const bx_estimator *estimator = variant_of(options).estimator;
    if ((options->pivots > 0) == (options->seconds > 0))
        return bx_fail_as(error, BX_USAGE, "give one budget: --pivots K or --seconds S");
    if (options->samples && !(estimator->takes & BX_TAKES_SAMPLES))
        return bx_fail_as(error, BX_USAGE, "'%s' takes no --samples", estimator->name);
    if (options->distance >= 0 && !(estimator->takes & BX_TAKES_DISTANCE))
        return bx_fail_as(error, BX_USAGE, "'%s' takes no --distance", estimator->name);
    return bx_score_graph(compute, options, monitor, error);
}

static void print_estimators(FILE *stream) {
    fputs("\nEstimators:\n", stream);
    for (size_t i = 0; i < bx_estimators().count; i++) {
        const bx_estimator *estimator = bx_variant_at(i).estimator;
        fprintf(stream, "  %-21s %s\n", estimator->name, estimator->summary);
    }
}

const bx_command bx_estimate_command = {
    .name = "estimate",
    .usage = "GRAPH (--pivots K | --seconds S)",
    .summary = "Estimate every node's betweenness from a sample of pivots",
    .details = "Writes CSV: node,betweenness.\n" BX_GRAPH_HELP,
    .examples = "  betwixt estimate edges.txt --seconds 10 --top 10\n"
                "  betwixt estimate ba:n=5000,m=3 --method linear --pivots 256 -o estimate.csv\n",
    .print_choices = print_estimators,
    .option_sets =
        BX_FOR_ESTIMATE | BX_FOR_READING | BX_FOR_COMPUTING | BX_FOR_SCORES | BX_FOR_OUTPUT,
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
