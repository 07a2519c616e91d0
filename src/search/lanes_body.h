/* Brandes (2001) for a batch of pivots, with a bit mask per row as in Then et al. (2014).
 * It costs O(arcs × the number of distinct levels at which the pivots reach a row).
 *
 * Both passes gather: a row adds up the vectors of its neighbours on the adjacent level, in the
 * lanes that they share. Rows go in runs. First a run's hits are listed without a branch, then
 * they are added, with their vectors prefetched, since memory is what limits this search.
 *
 * The including file defines the type `vector` of WIDTH doubles, the operations vector_*, the
 * function attribute TARGET, and the function's name LANES_ADD. A vector operation takes the low
 * WIDTH bits of its mask. Lanes outside a mask hold stale numbers and must never be used. */
#pragma once

#include "search/lanes.h"

#define INLINE static inline __attribute__((always_inline)) TARGET
#define UNROLL _Pragma("GCC unroll 16")
#define EACH_PART(part) UNROLL for (size_t part = 0; (part) < PARTS; (part)++)

enum { PARTS = BX_LANES / WIDTH, DOUBLES_PER_LINE = 8 };

typedef struct {
    bx_lanes *lanes;
    const bx_arcs *out, *in;
    uint32_t all;       /* the lanes in use */
    uint64_t open_arcs; /* into rows that some lane has not seen */
    size_t visits;
} search;

INLINE double *values_of(const bx_lanes *lanes, uint32_t row) {
    return lanes->value + (size_t)row * BX_LANES;
}

INLINE void prefetch(const bx_lanes *lanes, uint32_t row) {
    UNROLL for (size_t lane = 0; lane < BX_LANES; lane += DOUBLES_PER_LINE)
        __builtin_prefetch(values_of(lanes, row) + lane);
}

#ifndef FILTER_IS_VECTORISED
/* Copies those of `count` rows whose marks share some of `wanted`, with the lanes that they share,
 * and returns how many. */
INLINE size_t filter(const uint32_t *rows, size_t count, const uint32_t *mark, uint32_t wanted,
                     uint32_t *restrict kept_rows, uint32_t *restrict kept_lanes) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        kept_rows[kept] = rows[i];
        kept_lanes[kept] = mark[rows[i]] & wanted;
        kept += (mark[rows[i]] & wanted) != 0;
    }
    return kept;
}
#endif

/* Lists the marked neighbours of a run of rows. Returns the run's length; the hits of its i-th row
 * end at `end[i]`. */
INLINE size_t list_hits(const bx_lanes *lanes, const bx_arcs *arcs, const bx_visit *rows,
                        size_t count, uint32_t *end) {
    const uint32_t *first = arcs->first, *head = arcs->head, *mark = lanes->mark;
    uint32_t *hit_row = lanes->hit_row, *hit_lanes = lanes->hit_lanes;
    size_t hits = 0, run = 0;
    for (; run < count && run < BX_RUN_ROWS && hits < BX_RUN_HITS; run++) {
        uint32_t begin = first[rows[run].row], stop = first[rows[run].row + 1];
        if (run + 8 < count) {
            __builtin_prefetch(&first[rows[run + 8].row]);
            __builtin_prefetch(&head[first[rows[run + 4].row]]);
        }
        hits += filter(head + begin, stop - begin, mark, rows[run].lanes, hit_row + hits,
                       hit_lanes + hits);
        end[run] = (uint32_t)hits;
    }
    return run;
}

/* Adds up hits `begin` to `end`, and returns the lanes that they have between them. */
INLINE uint32_t add_hits(const bx_lanes *lanes, size_t begin, size_t end, vector *sum) {
    uint32_t met = 0;
    EACH_PART(part) sum[part] = vector_of(0);
    for (size_t i = begin; i < end; i++) {
        const double *values = values_of(lanes, lanes->hit_row[i]);
        uint32_t shared = lanes->hit_lanes[i];
        prefetch(lanes, lanes->hit_row[i + BX_PREFETCH]);
        EACH_PART(part)
        sum[part] = vector_add_where(sum[part], values + part * WIDTH, shared >> part * WIDTH);
        met |= shared;
    }
    return met;
}

/* The rows that the next level may hold: the frontier's successors or, if that is less to scan,
 * all rows that some lane has not seen. */
INLINE size_t list_candidates(search *state, size_t begin, size_t end) {
    bx_lanes *lanes = state->lanes;
    const uint32_t *first = state->out->first, *head = state->out->head, *seen = lanes->seen;
    uint32_t *restrict wanted = lanes->wanted, rows = lanes->layout->rows;
    bx_visit *restrict candidate = lanes->candidate;
    uint64_t frontier_arcs = 0;
    size_t count = 0;
    for (size_t i = begin; i < end; i++)
        frontier_arcs += bx_degree(state->out, lanes->visit[i].row);
    if (4 * frontier_arcs > state->open_arcs + rows) {
        for (uint32_t row = 0; row < rows; row++) {
            candidate[count] = (bx_visit){row, state->all & ~seen[row]};
            count += seen[row] != state->all;
        }
        return count;
    }
    for (size_t i = begin; i < end; i++) {
        bx_visit visit = lanes->visit[i];
        for (size_t arc = first[visit.row], stop = first[visit.row + 1]; arc < stop; arc++) {
            uint32_t row = head[arc], fresh = visit.lanes & ~seen[row], known = wanted[row];
            candidate[count].row = row;
            count += (fresh != 0) & (known == 0);
            wanted[row] = known | fresh;
        }
    }
    for (size_t i = 0; i < count; i++) {
        candidate[i].lanes = wanted[candidate[i].row];
        wanted[candidate[i].row] = 0;
    }
    return count;
}

INLINE void admit(search *state, bx_visit visit) {
    bx_lanes *lanes = state->lanes;
    lanes->visit[state->visits++] = visit;
    lanes->seen[visit.row] |= visit.lanes;
    state->open_arcs -= lanes->seen[visit.row] == state->all ? bx_degree(state->in, visit.row) : 0;
}

/* Counts the candidates' paths from the marked level, and returns the sum of all the counts. */
INLINE double count_paths(search *state, size_t candidates) {
    bx_lanes *lanes = state->lanes;
    vector total = vector_of(0), sum[PARTS];
    uint32_t end[BX_RUN_ROWS];
    for (size_t done = 0, run; done < candidates; done += run) {
        const bx_visit *rows = lanes->candidate + done;
        run = list_hits(lanes, state->in, rows, candidates - done, end);
        for (size_t i = 0, begin = 0; i < run; begin = end[i++]) {
            if (i + 4 < run && end[i + 4] > end[i + 3])
                prefetch(lanes, rows[i + 4].row);
            if (begin == end[i])
                continue;
            bx_visit visit = {rows[i].row, add_hits(lanes, begin, end[i], sum)};
            double *values = values_of(lanes, visit.row);
            vector copies = vector_of(bx_copies(lanes->layout, visit.row));
            EACH_PART(part) {
                sum[part] = sum[part] * copies;
                vector_store_where(values + part * WIDTH, sum[part], visit.lanes >> part * WIDTH);
                total = total + sum[part];
            }
            admit(state, visit);
        }
    }
    return vector_total(total);
}

INLINE void mark_level(bx_lanes *lanes, size_t level, bool set) {
    for (size_t i = lanes->level[level]; i < lanes->level[level + 1]; i++)
        lanes->mark[lanes->visit[i].row] = set ? lanes->visit[i].lanes : 0;
}

/* Returns the number of levels, or 0 if there are too many paths. */
INLINE size_t search_out(search *state, const bx_batch *batch) {
    bx_lanes *lanes = state->lanes;
    for (uint32_t lane = 0; lane < batch->count; lane++) {
        values_of(lanes, batch->pivots[lane])[lane] = 1;
        admit(state, (bx_visit){batch->pivots[lane], 1U << lane});
    }
    size_t level = lanes->level[0] = 0;
    for (; lanes->level[level] < state->visits; level++) {
        lanes->level[level + 1] = state->visits;
        mark_level(lanes, level, true);
        double paths =
            count_paths(state, list_candidates(state, lanes->level[level], state->visits));
        mark_level(lanes, level, false);
        if (paths > BX_TOO_MANY_PATHS)
            return 0;
    }
    return level;
}

/* Credits the rows of one level, and replaces their paths by their dependencies, which are kept
 * as in dependency.c. `factor` has a number for each lane. */
INLINE void credit_level(search *state, size_t level, bool linear, const vector *factor,
                         double *scores) {
    bx_lanes *lanes = state->lanes;
    double divisor = linear ? (double)level : 1, reciprocal = 1 / divisor;
    vector sum[PARTS];
    uint32_t end[BX_RUN_ROWS];
    for (size_t done = lanes->level[level], run; done < lanes->level[level + 1]; done += run) {
        const bx_visit *rows = lanes->visit + done;
        run = list_hits(lanes, state->out, rows, lanes->level[level + 1] - done, end);
        for (size_t i = 0, begin = 0; i < run; begin = end[i++]) {
            if (i + 4 < run)
                prefetch(lanes, rows[i + 4].row);
            bx_visit visit = rows[i];
            double *values = values_of(lanes, visit.row);
            vector own = vector_of(lanes->layout->weight[visit.row] * reciprocal);
            vector credit = vector_of(0);
            add_hits(lanes, begin, end[i], sum);
            EACH_PART(part) {
                uint32_t mask = visit.lanes >> part * WIDTH;
                vector paths = vector_load_or_one(values + part * WIDTH, mask);
                credit = credit + paths * sum[part] * factor[part];
                vector_store_where(values + part * WIDTH,
                                   (vector_divide(own, paths) + sum[part]) *
                                       vector_of(bx_copies(lanes->layout, visit.row)),
                                   mask);
            }
            scores[visit.row] += divisor * vector_total(credit);
        }
    }
}

TARGET bool LANES_ADD(bx_lanes *lanes, const bx_batch *batch, double *scores) {
    const bx_layout *layout = lanes->layout;
    search state = {.lanes = lanes,
                    .out = batch->backward ? &layout->in : &layout->out,
                    .in = batch->backward ? &layout->out : &layout->in,
                    .all = UINT32_MAX >> (BX_LANES - batch->count),
                    .open_arcs = layout->out.first[layout->rows]};
    size_t levels = search_out(&state, batch);

    _Alignas(64) double factors[BX_LANES] = {0};
    for (uint32_t lane = 0; lane < batch->count; lane++)
        factors[lane] = batch->scaling.factor * layout->weight[batch->pivots[lane]];
    vector factor[PARTS];
    EACH_PART(part) factor[part] = vector_load_or_one(factors + part * WIDTH, UINT32_MAX);
    for (size_t level = levels; level-- > 1;) {
        credit_level(&state, level, batch->scaling.linear, factor, scores);
        if (level + 1 < levels)
            mark_level(lanes, level + 1, false);
        mark_level(lanes, level, level > 1);
    }

    for (size_t i = 0; i < state.visits; i++) {
        lanes->seen[lanes->visit[i].row] = 0;
        lanes->reached += (uint64_t)__builtin_popcount(lanes->visit[i].lanes);
    }
    return levels > 0;
}
