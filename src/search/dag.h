/* The scalar search: all shortest paths from one pivot, as a DAG that every method reads.
 *
 * Reached rows are numbered by their place in the order of distance, to within the shortest arc;
 * the pivot has place 0. The DAG's arcs are one flat list, in which all arcs into a place precede
 * all arcs out of it. So a pass in either direction is a single loop with no branch to mispredict.
 */
#pragma once

#include "graph/layout.h"
#include "search/buckets.h"
#include "search/heap.h"

#include <math.h>

/* Which ends of paths the pivot stands at. On an undirected graph one search serves both. */
typedef enum { BX_FORWARD = 1, BX_BACKWARD = 2, BX_BOTH = 3 } bx_sides;

static inline int bx_side_count(bx_sides sides) {
    return sides == BX_BOTH ? 2 : 1;
}

/* How far a pass over the arcs looks ahead to prefetch; the list has that much room to spare. */
enum { BX_AHEAD = 16 };

/* Above this a path count is too close to the end of a double's range. */
#define BX_TOO_MANY_PATHS 1e250

typedef struct {
    uint32_t tail, head;
} bx_dag_arc;

typedef struct {
    const bx_layout *layout;
    uint32_t places, arcs;
    bx_dag_arc *arc;

    /* By place. */
    uint32_t *row;
    double *distance; /* a step through a group counts 2 */
    double *paths;    /* times 2^exponent, if `scaled` */
    int32_t *exponent;
    bool scaled;

    /* Working space, by row; clean between searches. */
    uint32_t *place;
    uint8_t *seen;
    double *tentative;
    double *arrival; /* by DAG arc */
    bx_heap heap;
    bx_buckets buckets;
} bx_dag;

/* Close the DAG even on failure. */
bool bx_dag_open(bx_dag *dag, const bx_layout *layout, bx_error *error);
void bx_dag_close(bx_dag *dag);

/* Searches from the pivot, against the arcs if `backward`, in time that depends only on what is
 * reached. Fails only if a length is too small to change a distance. */
bool bx_dag_search(bx_dag *dag, uint32_t pivot, bool backward, bx_error *error);

/* The distance of the last place; in hops, groups passed over, if the graph is unweighted. */
static inline double bx_dag_depth(const bx_dag *dag) {
    return dag->distance[dag->places - 1] / (dag->layout->has_groups ? 2 : 1);
}

/* How many ends of paths a place stands for; 0 for a group. */
static inline uint32_t bx_dag_weight(const bx_dag *dag, uint32_t place) {
    return dag->layout->weight[dag->row[place]];
}

/* Carries a value that is relative to one place's path count over to another's: multiplies it by
 * 2^(exponent[to] - exponent[from]). */
static inline double bx_dag_rescale(const bx_dag *dag, double value, uint32_t from, uint32_t to) {
    return dag->scaled ? ldexp(value, dag->exponent[to] - dag->exponent[from]) : value;
}

/* The two searches behind bx_dag_search. */
void bx_bfs(bx_dag *dag, uint32_t pivot, const bx_arcs *out, const bx_arcs *in);
void bx_dijkstra(bx_dag *dag, uint32_t pivot, const bx_arcs *out);
