/* The many-source search: up to BX_LANES pivots of an unweighted graph at once, one to a lane. It
 * gives the scalar search's dependencies, and pays when pivots reach a row at the same level. */
#pragma once

#include "search/dependency.h"
#include "search/kernel.h"

enum { BX_LANES = 32 };

/* A row and some of its lanes, a bit for each. */
typedef struct {
    uint32_t row, lanes;
} bx_visit;

typedef struct {
    const bx_layout *layout;
    bx_kernel kernel;
    uint64_t reached; /* pairs of pivot and row, over all searches so far */

    double *value;  /* BX_LANES to a row: paths on the way out, dependencies on the way back */
    uint32_t *seen; /* by row; this and the next two are clean between searches */
    uint32_t *mark; /* the lanes in which a row lies on the level next to the current one */
    uint32_t *wanted;
    bx_visit *visit; /* level after level */
    size_t *level;   /* where each level starts in `visit` */
    bx_visit *candidate;
    uint32_t *hit_row, *hit_lanes; /* neighbours to add up, for a run of rows */
} bx_lanes;

/* `kernel` names one instruction set. Close the lanes even on failure. */
bool bx_lanes_open(bx_lanes *lanes, const bx_layout *layout, bx_kernel kernel, bx_error *error);
void bx_lanes_close(bx_lanes *lanes);

typedef struct {
    const uint32_t *pivots; /* distinct rows */
    uint32_t count;
    bool backward;
    bx_scaling scaling;
} bx_batch;

/* Adds the batch's dependencies to `scores`. If path counts come near the end of a double's range,
 * it adds nothing and returns false: use the scalar search for these pivots. */
bool bx_lanes_add(bx_lanes *lanes, const bx_batch *batch, double *scores);

/* One body, lanes_body.h, compiled for each instruction set. */
bool bx_lanes_add_avx512(bx_lanes *lanes, const bx_batch *batch, double *scores);
bool bx_lanes_add_avx2(bx_lanes *lanes, const bx_batch *batch, double *scores);
bool bx_lanes_add_portable(bx_lanes *lanes, const bx_batch *batch, double *scores);

enum {
    BX_RUN_ROWS = 256,  /* a run ends after so many rows */
    BX_RUN_HITS = 1024, /* or with the row that passes so many hits */
    BX_PREFETCH = 8,    /* hits between asking for a row's values and adding them */
    BX_HIT_SLACK = 32,  /* room for reading and writing past the last hit */
};
