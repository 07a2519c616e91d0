/* A run's folder. */
#pragma once

#include "experiment/results.h"

/* Makes the folder before any work, so that a bad one costs no time. With `wanted` NULL it is a new
 * one under results/. */
bool bx_folder_make(const char *wanted, const bx_config *config, bx_path *folder, bx_error *error);

/* Moves the files of an earlier run in the folder, if there is one, to a subfolder. */
bool bx_folder_clear(const char *folder, const bx_monitor *monitor, bx_error *error);

/* Writes the tables, results.json and the scripts for the figures, as far as there are rows. */
bool bx_folder_save(const char *folder, const bx_results *results, bx_error *error);

/* Runs gnuplot. If that fails, a note says how to draw the figures later. */
void bx_folder_draw(const char *folder, const bx_monitor *monitor);
