/* What betwixt hands to its peers, so that all do the same work. */
#pragma once

#include "graph/graph.h"

#include <stdio.h>

/* Four uint32: nodes, directed, weighted and 0. Then each edge as two uint32 and a double. */
void bx_export_edges(const bx_graph *graph, FILE *stream);

/* All nodes in a random order, of which even a short prefix costs as much a search as the whole. */
bool bx_draw_sources(const bx_graph *graph, uint64_t seed, uint32_t *sources, bx_error *error);
