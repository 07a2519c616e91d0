/* Exact betweenness. */
#pragma once

#include "parallel/pass.h"

typedef struct {
    bool canonical;
    bool reduce; /* shrink the graph first, where that keeps the scores */
} bx_exact_options;

/* Writes a score for each node, and tells which kernel did the work. */
bool bx_exact(const bx_graph *graph, bx_exact_options options, const bx_engine *engine,
              double *scores, bx_kernel *kernel, bx_error *error);
