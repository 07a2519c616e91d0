#include "cli/commands.h"
#include "cli/ranking.h"
#include "experiment/folder.h"
#include "experiment/race.h"

#include <unistd.h>

/* Saves after each dataset, and what there is if the work fails or is interrupted. An earlier run
 * in the folder stays in place until there is something to save. */
static bool race_all(bx_results *results, const char *folder, const bx_monitor *monitor,
                     bx_error *error) {
    bool ok = true;
    for (size_t dataset = 0; ok && dataset < results->config->datasets; dataset++) {
        ok = bx_race_next(results, monitor, error);
        bool any = false;
        for (size_t i = 0; i < results->rows; i++)
            any |= results->row[i].measured;
        bx_error cause;
        bool saved = any && (dataset > 0 || bx_folder_clear(folder, monitor, &cause)) &&
                     bx_folder_save(folder, results, &cause);
        if (ok && !saved)
            return bx_fail(error, "%s", cause.message);
        if (!ok && saved)
            bx_error_append(error, "\nThe rows measured so far are in %s", folder);
    }
    return ok;
}

static bool run(const bx_options *options, const bx_monitor *monitor, bx_error *error) {
    bx_overrides overrides = {.dataset = options->dataset,
                              .reading = options->reading,
                              .canonical = options->canonical,
                              .sets_kernel = options->kernel >= 0,
                              .kernel = (bx_kernel)options->kernel,
                              .sets_seed = options->has_seed,
                              .seed = options->seed};
    bx_config config;
    bx_team team = {0};
    bx_results results = {0};
    bx_path folder = {""};
    bool ok = bx_config_read(options->operand[0], overrides, &config, error) &&
              bx_team_open(&team, (int)options->threads, error) &&
              bx_results_open(&results, &config, &team, error) &&
              bx_folder_make(options->folder, &config, &folder, error) &&
              race_all(&results, folder.text, monitor, error);
    if (ok) {
        bx_folder_draw(folder.text, monitor);
        for (size_t dataset = 0; dataset < config.datasets; dataset++)
            bx_print_ranking(stdout, &results, dataset);
        printf("\nResults: %s\n", folder.text);
    } else if (!options->folder) {
        rmdir(folder.text); /* only if nothing was saved in it */
    }
    bx_results_close(&results);
    bx_team_close(&team);
    bx_config_free(&config);
    return ok;
}

const bx_command bx_run_command = {
    .name = "run",
    .usage = "CONFIG",
    .summary = "Compare estimators at equal budgets, as a JSON experiment describes",
    .details = "Computes or reuses the exact scores, scores each estimator against them, and\n"
               "saves tables and figures. Options take the place of what the config says.\n"
               "docs/experiments.md describes configs and results.\n" BX_GRAPH_HELP,
    .examples = "  betwixt run configs/equal-time.json --dataset actor\n"
                "  betwixt run configs/equal-time.json --dataset edges.txt --out comparison\n",
    .option_sets = BX_FOR_RUN | BX_FOR_READING | BX_FOR_COMPUTING,
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
