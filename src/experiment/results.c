#include "experiment/results.h"

#include "base/memory.h"

bool bx_results_open(bx_results *results, const bx_config *config, const bx_team *team,
                     bx_error *error) {
    *results = (bx_results){.config = config, .team = team};
    results->rows = bx_row_index(config, (bx_cell){.dataset = config->datasets});
    return BX_NEW(results->row, results->rows, error);
}

void bx_results_close(bx_results *results) {
    free(results->row);
    results->row = NULL;
}

size_t bx_row_index(const bx_config *config, bx_cell cell) {
    size_t series = cell.dataset * config->entrants + cell.entrant;
    return (series * config->budgets + cell.budget) * config->repetitions + cell.repetition;
}

bx_cell bx_row_cell(const bx_config *config, size_t index) {
    size_t point = index / config->repetitions, series = point / config->budgets;
    return (bx_cell){series / config->entrants, series % config->entrants, point % config->budgets,
                     index % config->repetitions};
}

static bx_range range_of(double *values, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (isnan(values[i]))
            return (bx_range){NAN, NAN, NAN};
    bx_sort_reals(values, count);
    return (bx_range){bx_quantile(values, count, 50), values[0], values[count - 1]};
}

bx_summary bx_summarize(const bx_results *results, bx_cell cell) {
    const bx_row *row = &results->row[bx_row_index(results->config, cell)];
    uint32_t count = results->config->repetitions;
    double values[BX_MOST_REPETITIONS] = {0};
    bx_summary summary = {.kernel = BX_KERNEL_SCALAR};
    for (uint32_t i = 0; i < count; i++) {
        values[i] = row[i].pivots;
        summary.kernel = BX_MAX(summary.kernel, row[i].kernel);
    }
    summary.pivots = range_of(values, count);
    for (uint32_t i = 0; i < count; i++)
        values[i] = row[i].seconds;
    summary.seconds = range_of(values, count);
    for (bx_measure measure = 0; measure < BX_MEASURES; measure++) {
        for (uint32_t i = 0; i < count; i++)
            values[i] = row[i].accuracy.value[measure];
        summary.measure[measure] = range_of(values, count);
    }
    return summary;
}
