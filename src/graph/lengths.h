/* Makes lengths that are equal as written equal in sums too: 0.1 + 0.2 ties with 0.15 + 0.15. */
#pragma once

#include "graph/graph.h"

/* Rescales the lengths of `graph->out` and sets the graph's unit and tolerance. Decimals become
 * integers if every path's length then stays exact in a double; otherwise distances are compared
 * with a relative tolerance. */
void bx_scale_lengths(bx_graph *graph);
