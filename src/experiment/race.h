/* The experiment proper: every entrant, at every budget, against the ground truth. */
#pragma once

#include "experiment/results.h"

/* Loads the next unfinished dataset and fills its rows. */
bool bx_race_next(bx_results *results, const bx_monitor *monitor, bx_error *error);
