#pragma once

#include "experiment/results.h"

/* Prints the entrants at the largest budget, closest to the truth first. */
void bx_print_ranking(FILE *stream, const bx_results *results, size_t dataset);
