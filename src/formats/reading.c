#include "formats/reading.h"

static const char *const FORMATS[] = {"auto", "edgelist", "metis", "dimacs",
                                      "mtx",  "pajek",    "tntp",  "groups"};
static const char *const DIRECTIONS[] = {"directed", "undirected"};
static const char *const WEIGHTS[] = {"length", "inverse", "none"};
static const char *const PARALLEL[] = {"merge", "keep"};

enum { FORMAT, DIRECTION, WEIGHT_USE, PARALLEL_EDGES, WEIGHT_COLUMN, MEMBER };
static const char *const KEYS[] = {"format",         "direction",     "weights",
                                   "parallel-edges", "weight-column", "member"};

bx_choices bx_reading_keys(void) {
    return BX_CHOICES(KEYS);
}

bool bx_reading_set(bx_reading *reading, const char *key, const char *value, bx_error *error) {
    const bx_choices values[] = {BX_CHOICES(FORMATS), BX_CHOICES(DIRECTIONS), BX_CHOICES(WEIGHTS),
                                 BX_CHOICES(PARALLEL)};
    int which = bx_choose(bx_reading_keys(), "key", key, error);
    if (which < 0)
        return false;
    int choice = which <= PARALLEL_EDGES ? bx_choose(values[which], "value", value, error) : 0;
    if (choice < 0)
        return false;
    if (which == FORMAT)
        reading->format = (bx_format)choice;
    else if (which == DIRECTION)
        reading->direction = (bx_direction)(BX_DIRECTED + choice);
    else if (which == WEIGHT_USE)
        reading->weights = (bx_weights)(BX_LENGTH + choice);
    else if (which == PARALLEL_EDGES)
        reading->parallel = (bx_parallel)(BX_MERGE + choice);
    else if (which == WEIGHT_COLUMN)
        reading->weight_column = value;
    else
        reading->member = value;
    return true;
}

const char *bx_reading_get(const bx_reading *reading, size_t key) {
    const char *values[] = {
        reading->format ? FORMATS[reading->format] : NULL,
        reading->direction ? DIRECTIONS[reading->direction - BX_DIRECTED] : NULL,
        reading->weights ? WEIGHTS[reading->weights - BX_LENGTH] : NULL,
        reading->parallel ? PARALLEL[reading->parallel - BX_MERGE] : NULL,
        reading->weight_column,
        reading->member,
    };
    return values[key];
}

bx_reading bx_reading_merge(bx_reading base, bx_reading changes) {
    return (bx_reading){
        changes.format ? changes.format : base.format,
        changes.direction ? changes.direction : base.direction,
        changes.weights ? changes.weights : base.weights,
        changes.parallel ? changes.parallel : base.parallel,
        changes.weight_column ? changes.weight_column : base.weight_column,
        changes.member ? changes.member : base.member,
    };
}

const char *bx_format_name(bx_format format) {
    return FORMATS[format];
}
