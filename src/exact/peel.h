/* The reduction that peels trees off a graph whose arcs all have an equal reverse. It counts each
 * pair once. */
#pragma once

#include "graph/graph.h"

/* Writes each row's `weight` for bx_layout_build, and adds to `scores`, by row, what each row gets
 * from paths that start or end in the trees that hang on it. Brandes on the remaining rows, with
 * those weights on sources and targets, gives the rest. */
bool bx_peel(const bx_graph *graph, uint32_t *weight, double *scores, bx_error *error);
