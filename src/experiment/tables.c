#include "experiment/tables.h"

#include "formats/csv.h"

typedef enum { USERS, GNUPLOT } audience;

static void put_point(FILE *stream, const bx_config *config, bx_cell cell, audience reader) {
    if (reader == GNUPLOT) {
        fprintf(stream, "%zu,%zu", cell.dataset + 1, cell.entrant + 1);
    } else {
        bx_csv_put_text(stream, config->dataset[cell.dataset].name, true);
        fputc(',', stream);
        bx_csv_put_text(stream, config->entrant[cell.entrant].name.text, true);
    }
    bx_csv_put_next_real(stream, config->budget[cell.budget]);
}

void bx_write_scores(FILE *stream, const bx_results *results) {
    fputs("dataset,estimator,budget,repetition,pivots,seconds", stream);
    for (bx_measure measure = 0; measure < BX_MEASURES; measure++)
        fprintf(stream, ",%s", BX_MEASURE_TERMS[measure].name);
    fputs(",kernel,unit,allowed_seconds\n", stream);
    for (size_t i = 0; i < results->rows; i++) {
        const bx_row *row = &results->row[i];
        if (!row->measured)
            continue;
        bx_cell cell = bx_row_cell(results->config, i);
        put_point(stream, results->config, cell, USERS);
        fprintf(stream, ",%zu,%u,%.6g", cell.repetition + 1, row->pivots, row->seconds);
        for (bx_measure measure = 0; measure < BX_MEASURES; measure++)
            bx_csv_put_next_real(stream, row->accuracy.value[measure]);
        fprintf(stream, ",%s,%s,", bx_kernel_name(row->kernel),
                bx_unit_name(results->config->unit));
        if (!isnan(row->allowed))
            fprintf(stream, "%.6g", row->allowed);
        fputc('\n', stream);
    }
}

/* Views of the scores need no more digits than a reader can use. */
static void put_next_rounded(FILE *stream, double value) {
    fputc(',', stream);
    if (!isnan(value))
        fprintf(stream, fabs(value) < 1e6 ? "%.6g" : "%.0f", value);
}

static void put_level(FILE *stream, const bx_results *results, size_t index, uint32_t number,
                      audience reader) {
    const bx_row *row = &results->row[index];
    const bx_level *level = &row->accuracy.levels.level[number];
    bx_cell cell = bx_row_cell(results->config, index);
    for (bx_quantity quantity = 0; quantity < BX_QUANTITIES; quantity++) {
        put_point(stream, results->config, cell, reader);
        fprintf(stream, ",%zu,%u,%u,%s", cell.repetition + 1, number, level->nodes,
                BX_QUANTITY_TERMS[quantity].name);
        put_next_rounded(stream, level->of[quantity].mean);
        for (int i = 0; i < BX_QUANTILES; i++)
            put_next_rounded(stream, level->of[quantity].quantile[i]);
        fprintf(stream, ",%s\n", bx_kernel_name(row->kernel));
    }
}

static void put_levels(FILE *stream, const bx_results *results, audience reader) {
    fputs("dataset,estimator,budget,repetition,level,nodes,quantity,mean", stream);
    for (int i = 0; i < BX_QUANTILES; i++)
        fprintf(stream, ",q%g", BX_QUANTILE_PERCENTS[i]);
    fputs(",kernel\n", stream);
    for (size_t i = 0; i < results->rows; i++) {
        bx_cell cell = bx_row_cell(results->config, i);
        bool drawn = cell.budget + 1 == results->config->budgets && cell.repetition == 0;
        for (uint32_t level = 0; level < results->row[i].accuracy.levels.count; level++)
            if (reader == USERS || drawn)
                put_level(stream, results, i, level, reader);
    }
}

static void put_summary(FILE *stream, const bx_results *results, audience reader) {
    const bx_config *config = results->config;
    fputs("dataset,estimator,budget,kernel,pivots,seconds", stream);
    for (bx_measure measure = 0; measure < BX_MEASURES; measure++) {
        const char *name = BX_MEASURE_TERMS[measure].name;
        fprintf(stream, ",%s,%s_min,%s_max", name, name, name);
    }
    fputc('\n', stream);
    size_t end = bx_row_index(config, (bx_cell){.dataset = results->finished});
    for (size_t i = 0; i < end; i += config->repetitions) {
        bx_summary summary = bx_summarize(results, bx_row_cell(config, i));
        put_point(stream, config, bx_row_cell(config, i), reader);
        fprintf(stream, ",%s", bx_kernel_name(summary.kernel));
        put_next_rounded(stream, summary.pivots.median);
        put_next_rounded(stream, summary.seconds.median);
        for (bx_measure measure = 0; measure < BX_MEASURES; measure++) {
            put_next_rounded(stream, summary.measure[measure].median);
            put_next_rounded(stream, summary.measure[measure].least);
            put_next_rounded(stream, summary.measure[measure].most);
        }
        fputc('\n', stream);
    }
}

void bx_write_levels(FILE *stream, const bx_results *results) {
    put_levels(stream, results, USERS);
}

void bx_write_summary(FILE *stream, const bx_results *results) {
    put_summary(stream, results, USERS);
}

void bx_write_levels_to_plot(FILE *stream, const bx_results *results) {
    put_levels(stream, results, GNUPLOT);
}

void bx_write_summary_to_plot(FILE *stream, const bx_results *results) {
    put_summary(stream, results, GNUPLOT);
}
