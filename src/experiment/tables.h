/* The CSV files of a run. docs/experiments.md lists their columns. */
#pragma once

#include "experiment/results.h"

/* Each writes the rows that there are so far. */
void bx_write_scores(FILE *stream, const bx_results *results);
void bx_write_levels(FILE *stream, const bx_results *results);
void bx_write_summary(FILE *stream, const bx_results *results);

/* The same with numbers for names, since gnuplot silently misreads some quoted cells. Levels are
 * those of the largest budget in the first repetition. */
void bx_write_levels_to_plot(FILE *stream, const bx_results *results);
void bx_write_summary_to_plot(FILE *stream, const bx_results *results);
