/* The table of estimators. Help, config checks, tests and legends all follow from it. */
#pragma once

#include "base/text.h"
#include "parallel/method.h"

enum { BX_TAKES_SAMPLES = 1, BX_TAKES_DISTANCE = 2 };
enum { BX_DEFAULT_SAMPLES = 2, BX_MAX_SAMPLES = 1000000 };

typedef struct {
    const char *name;
    const char *summary;
    const bx_method *method;
    unsigned takes; /* which of bx_settings it reads */
} bx_estimator;

/* An estimator with its settings. */
typedef struct {
    const bx_estimator *estimator;
    bx_settings settings;
} bx_variant;

typedef struct {
    char text[128];
} bx_variant_name;

/* Its rows are bx_estimator. The first is the baseline, whose time is the papers' unit. */
bx_choices bx_estimators(void);
bx_variant bx_variant_at(size_t index); /* with the default settings */

/* The values of the setting `distance`, indexed by `by_length`. */
bx_choices bx_distances(void);

/* The estimator's name, followed by the settings that differ from the defaults. */
bx_variant_name bx_name_variant(bx_variant variant);
