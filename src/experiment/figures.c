#include "experiment/figures.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

bx_slug bx_make_slug(const char *text) {
    enum { LONGEST = 48 };
    bx_slug slug = {""};
    size_t length = 0;
    for (bool gap = false; *text && length < LONGEST; text++) {
        bool plain = isalnum((unsigned char)*text);
        if (plain && gap && length > 0)
            slug.text[length++] = '-';
        if (plain)
            slug.text[length++] = *text;
        gap = !plain && *text != '=';
    }
    return length ? slug : (bx_slug){"graph"};
}

/* A file goes by its name alone, and a label as it is. */
static const char *short_name(const bx_subject *subject) {
    return subject->name == subject->source.graph ? bx_base_name(subject->name) : subject->name;
}

bx_slug bx_figure_prefix(const bx_config *config, size_t dataset) {
    bx_slug slug = bx_make_slug(short_name(&config->dataset[dataset]));
    size_t length = strlen(slug.text);
    for (size_t earlier = 0; earlier < dataset; earlier++)
        if (strcasecmp(bx_make_slug(short_name(&config->dataset[earlier])).text, slug.text) == 0)
            snprintf(slug.text + length, sizeof slug.text - length, "_%u", (unsigned)dataset + 1);
    return slug;
}

/* gnuplot runs backquotes and expands macros while it scans a line, and only later reads escapes.
 * So all signs go in as escapes, which have four octal digits if they start with 0. */
static void put_text(FILE *stream, const char *text) {
    fputc('"', stream);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        if (isalnum(*at) || *at >= 0x80 || strchr(" -=:,.", *at))
            fputc(*at, stream);
        else
            fprintf(stream, "\\%04o", iscntrl(*at) ? ' ' : *at);
    fputs("\"\n", stream);
}

/* An estimator has the style of its row in the table; further variants of it take spare ones. */
static size_t style_of(const bx_config *config, size_t entrant) {
    size_t spare = bx_estimators().count, style = 0;
    for (size_t i = 0; i <= entrant; i++) {
        const bx_estimator *estimator = config->entrant[i].variant.estimator;
        bool first = true;
        for (size_t j = 0; j < i; j++)
            first &= config->entrant[j].variant.estimator != estimator;
        style = first ? (size_t)(estimator - bx_variant_at(0).estimator) : spare++;
    }
    return style + 1;
}

/* How many rows of plots/levels.csv precede those of the row with this index. */
static size_t level_rows_before(const bx_results *results, size_t index) {
    size_t rows = 0, series = results->config->budgets * results->config->repetitions;
    for (size_t i = index % series; i < index; i += series)
        rows += (size_t)results->row[i].accuracy.levels.count * BX_QUANTITIES;
    return rows;
}

static void put_dataset(FILE *stream, const bx_results *results, size_t dataset) {
    const bx_config *config = results->config;
    fputs("\ndataset = ", stream);
    put_text(stream, short_name(&config->dataset[dataset]));
    fprintf(stream, "prefix = '%s'\n", bx_figure_prefix(config, dataset).text);
    for (size_t entrant = 0; entrant < config->entrants; entrant++) {
        bx_cell cell = {dataset, entrant, config->budgets - 1, 0};
        size_t index = bx_row_index(config, cell), number = entrant + 1;
        fprintf(stream, "Kernel[%zu] = '%s'; SummaryRow[%zu] = %zu; ", number,
                bx_kernel_name(bx_summarize(results, cell).kernel), number,
                (dataset * config->entrants + entrant) * config->budgets);
        fprintf(stream, "LevelRow[%zu] = %zu; Levels[%zu] = %u\n", number,
                level_rows_before(results, index), number,
                results->row[index].accuracy.levels.count);
    }
    for (bx_measure measure = 0; measure < BX_MEASURES; measure++)
        fprintf(stream, "quantity = '%s'; axis = '%s'; load 'plots/measure.gp'\n",
                BX_MEASURE_TERMS[measure].name, BX_MEASURE_TERMS[measure].title);
    for (bx_quantity quantity = 0; quantity < BX_QUANTITIES; quantity++)
        fprintf(stream, "quantity = '%s'; axis = '%s'; load 'plots/levels.gp'\n",
                BX_QUANTITY_TERMS[quantity].name, BX_QUANTITY_TERMS[quantity].title);
}

void bx_write_figure_script(FILE *stream, const bx_results *results) {
    const bx_config *config = results->config;
    fputs("# Draws this run's figures. In this folder: gnuplot figures.gp\n", stream);
    fprintf(stream, "centrality = '%s'; unit = '%s'; threads = %d; repetitions = %u\n",
            bx_centrality_name(config->canonical), bx_unit_name(config->unit),
            results->team->threads, config->repetitions);
    fprintf(stream, "estimators = %zu; budgets = %zu; array Budget[budgets]\n", config->entrants,
            config->budgets);
    for (size_t budget = 0; budget < config->budgets; budget++)
        fprintf(stream, "Budget[%zu] = %.15g\n", budget + 1, config->budget[budget]);
    const char *const arrays[] = {"Name", "Style", "Kernel", "SummaryRow", "LevelRow", "Levels"};
    for (size_t i = 0; i < BX_COUNT(arrays); i++)
        fprintf(stream, "array %s[estimators]\n", arrays[i]);
    for (size_t entrant = 0; entrant < config->entrants; entrant++) {
        fprintf(stream, "Style[%zu] = %zu; Name[%zu] = ", entrant + 1, style_of(config, entrant),
                entrant + 1);
        put_text(stream, config->entrant[entrant].name.text);
    }
    for (size_t dataset = 0; dataset < results->finished; dataset++)
        put_dataset(stream, results, dataset);
}
