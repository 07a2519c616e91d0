/* Score tables: CSV with the columns `node` and `betweenness`. */
#pragma once

#include "base/file.h"
#include "graph/labels.h"

typedef struct {
    bx_path title;
    bx_labels labels;
    double *scores;
} bx_table;

/* Columns are found by name, in any order. Free the table even on failure. */
bool bx_table_read(const char *path, bx_table *table, bx_error *error);
void bx_table_free(bx_table *table);

/* Writes `count` rows: those of the nodes in `order`, or the first nodes if that is NULL. */
void bx_table_write(FILE *stream, const bx_labels *labels, const double *scores,
                    const uint32_t *order, uint32_t count, bool raw_labels);
