/* What `exact` and `estimate` share: all but the computation. */
#pragma once

#include "base/file.h"
#include "cli/options.h"
#include "parallel/pass.h"

/* Fills `scores`, and says in a note what it did. */
typedef bool bx_compute(const bx_graph *graph, const bx_options *options, const bx_engine *engine,
                        double *scores, bx_error *error);

/* Checks the output, loads the graph, computes, and writes the table. */
bool bx_score_graph(bx_compute *compute, const bx_options *options, const bx_monitor *monitor,
                    bx_error *error);

/* Opens -o, unless that would replace one of the command's own inputs. */
bool bx_open_output(const bx_options *options, bx_output *output, bx_error *error);
