/* An experiment, as its JSON file gives it. configs/schema.json states the same rules. */
#pragma once

#include "base/file.h"
#include "estimate/estimators.h"
#include "experiment/source.h"
#include "search/kernel.h"

#include <jansson.h>

enum {
    BX_MOST_DATASETS = 64,
    BX_MOST_ENTRANTS = 32,
    BX_MOST_BUDGETS = 64,
    BX_MOST_REPETITIONS = 1000,
};

typedef enum { BX_BASELINE_PIVOTS, BX_SECONDS, BX_PIVOTS } bx_unit;

typedef struct {
    bx_variant variant;
    bx_variant_name name; /* or its label */
} bx_entrant;

typedef struct {
    bx_source source;
    const char *name; /* the graph as given, or its label */
} bx_subject;

typedef struct {
    json_t *json; /* owns the texts */
    bx_path folder, name;
    bool canonical;
    bx_kernel kernel;
    bx_unit unit;
    uint32_t repetitions;
    uint64_t seed;
    size_t datasets, entrants, budgets;
    bx_subject dataset[BX_MOST_DATASETS];
    bx_entrant entrant[BX_MOST_ENTRANTS];
    double budget[BX_MOST_BUDGETS]; /* rising */
} bx_config;

/* What the command line changes. Zeroed, it changes nothing. */
typedef struct {
    const char *dataset; /* takes the place of all the config's */
    bx_reading reading;
    bool canonical, sets_kernel, sets_seed;
    bx_kernel kernel;
    uint64_t seed;
} bx_overrides;

/* Checks the whole file, and names every fault in the error. Free the config even on failure. */
bool bx_config_read(const char *path, bx_overrides overrides, bx_config *config, bx_error *error);
void bx_config_free(bx_config *config);

/* The config as it is run, with the defaults and overrides filled in; NULL if memory runs out. */
json_t *bx_config_json(const bx_config *config);

const char *bx_unit_name(bx_unit unit);
const char *bx_centrality_name(bool canonical);
