/* What an experiment has measured. */
#pragma once

#include "experiment/config.h"
#include "experiment/truth.h"
#include "score/measures.h"

/* One estimate: of a dataset, by an entrant, at a budget, in a repetition. */
typedef struct {
    bool measured;
    uint32_t pivots; /* if 0, there is no estimate and the measures are NaN */
    double seconds;
    double allowed; /* seconds; NaN if the budget is in pivots */
    bx_kernel kernel;
    bx_accuracy accuracy;
} bx_row;

typedef struct {
    uint32_t nodes;
    uint64_t edges;
    bool directed, weighted;
    bx_word hash;
    bx_truth truth;
} bx_facts;

typedef struct {
    const bx_config *config;
    const bx_team *team;
    size_t finished; /* datasets */
    bx_facts facts[BX_MOST_DATASETS];
    size_t rows;
    bx_row *row; /* by dataset, then entrant, then budget, then repetition */
} bx_results;

/* The indices that a row's position stands for. */
typedef struct {
    size_t dataset, entrant, budget, repetition;
} bx_cell;

bool bx_results_open(bx_results *results, const bx_config *config, const bx_team *team,
                     bx_error *error);
void bx_results_close(bx_results *results);

size_t bx_row_index(const bx_config *config, bx_cell cell);
bx_cell bx_row_cell(const bx_config *config, size_t index);

/* Over the repetitions. NaN if any of them lacks the value, as leaving it out would flatter. */
typedef struct {
    double median, least, most;
} bx_range;

typedef struct {
    bx_kernel kernel;
    bx_range pivots, seconds, measure[BX_MEASURES];
} bx_summary;

/* Sums up the repetitions of a cell of a finished dataset. */
bx_summary bx_summarize(const bx_results *results, bx_cell cell);
