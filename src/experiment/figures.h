/* figures.gp: the gnuplot script that draws a run's figures from its CSV files, by setting the
 * variables that the scripts of plots/ read. */
#pragma once

#include "experiment/results.h"

typedef struct {
    char text[64];
} bx_slug;

/* The text with only letters, digits and dashes left, for use in file names. */
bx_slug bx_make_slug(const char *text);

/* What the names of a dataset's figures start with; distinct within a config. */
bx_slug bx_figure_prefix(const bx_config *config, size_t dataset);

/* Covers the finished datasets. */
void bx_write_figure_script(FILE *stream, const bx_results *results);
