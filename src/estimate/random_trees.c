/* A node takes predecessor p as its parent with probability paths(p) / paths(node) (Geisberger
 * 2008, lemma 3). Each node draws one of its paths by number; one pass over the arcs then counts
 * that number down and so finds the predecessor, in O(DAG arcs) and without a branch.
 *
 * Through groups, a node draws a group and then, by itself, one of that group's predecessors. The
 * trees are thus distributed just as on the multigraph of all pairs. */
#include "estimate/random_trees.h"

#include "base/memory.h"

#include <string.h>

typedef double pair __attribute__((vector_size(16)));
typedef int64_t pair_bits __attribute__((vector_size(16)));

typedef struct bx_draw {
    pair rest; /* paths still to pass over; negative once the parent is found */
    pair_bits parent;
} draw;

typedef struct __attribute__((packed)) bx_member {
    double before; /* the group's paths through earlier predecessors */
    uint32_t place;
} member;

bool bx_random_trees_open(bx_random_trees *trees, const bx_layout *layout, bx_error *error) {
    return BX_RESERVE(trees->parent[0], layout->rows, error) &&
           BX_RESERVE(trees->parent[1], layout->rows, error) &&
           BX_RESERVE(trees->draw, layout->rows, error) &&
           (!layout->has_groups ||
            (BX_RESERVE(trees->first, (size_t)layout->rows + 2, error) &&
             BX_RESERVE(trees->member, layout->out.first[layout->rows] / 2, error)));
}

void bx_random_trees_close(bx_random_trees *trees) {
    free(trees->parent[0]);
    free(trees->parent[1]);
    free(trees->draw);
    free(trees->first);
    free(trees->member);
}

/* Nodes and groups alternate by level. */
static bool is_group(const bx_dag *dag, uint32_t place) {
    return dag->layout->has_groups && (uint32_t)dag->distance[place] % 2;
}

/* Moves `*begin` to the next run of arcs into groups, or else into nodes, and returns its end. */
static uint32_t next_run(const bx_dag *dag, bool into_groups, uint32_t *begin) {
    if (!dag->layout->has_groups)
        return dag->arcs;
    for (uint32_t end; *begin < dag->arcs; *begin = end) {
        double level = dag->distance[dag->arc[*begin].head];
        end = dag->arcs;
        for (uint32_t inside = *begin; end - inside > 1;) {
            uint32_t middle = inside + (end - inside) / 2;
            *(dag->distance[dag->arc[middle].head] == level ? &inside : &end) = middle;
        }
        if (is_group(dag, dag->arc[*begin].head) == into_groups)
            return end;
    }
    return dag->arcs;
}

static double paths_along(const bx_dag *dag, bx_dag_arc arc) {
    return bx_dag_rescale(dag, dag->paths[arc.tail], arc.head, arc.tail);
}

void bx_random_trees_prepare(bx_random_trees *trees, const bx_dag *dag) {
    if (!dag->layout->has_groups)
        return;
    uint32_t *restrict cursor = trees->first + 1;
    memset(trees->first, 0, ((size_t)dag->places + 2) * sizeof *trees->first);
    for (uint32_t i = 0; i < dag->arcs;)
        for (uint32_t end = next_run(dag, true, &i); i < end; i++)
            cursor[dag->arc[i].head + 1]++;
    for (uint32_t place = 0; place < dag->places; place++) {
        if (cursor[place + 1] > 0)
            trees->draw[place].rest[0] = 0;
        cursor[place + 1] += cursor[place];
    }
    for (uint32_t i = 0; i < dag->arcs;)
        for (uint32_t end = next_run(dag, true, &i); i < end; i++) {
            bx_dag_arc arc = dag->arc[i];
            __builtin_prefetch(&trees->draw[dag->arc[i + BX_AHEAD].head]);
            __builtin_prefetch(
                &trees->member[cursor[dag->arc[BX_MIN(i + BX_AHEAD, end - 1)].head]]);
            draw *sum = &trees->draw[arc.head]; /* a group draws nothing, so its entry is free */
            trees->member[cursor[arc.head]++] = (member){sum->rest[0], arc.tail};
            sum->rest[0] += paths_along(dag, arc);
        }
}

/* Two independent numbers, uniform in (0, 1) to 32 bits. */
static pair draw_pair(bx_random *random) {
    uint64_t bits = bx_random_next(random);
    return ((pair){(double)(uint32_t)bits, (double)(uint32_t)(bits >> 32)} + 0.5) * 0x1p-32;
}

static uint32_t draw_member(const bx_random_trees *trees, const bx_dag *dag, uint32_t group,
                            double unit) {
    const member *at = trees->member + trees->first[group];
    double drawn = unit * dag->paths[group];
    for (uint32_t count = trees->first[group + 1] - trees->first[group]; count > 1;
         count -= count / 2)
        at += (at[count / 2].before <= drawn) * (size_t)(count / 2);
    return at->place;
}

void bx_random_trees_draw(bx_random_trees *trees, const bx_dag *dag, bx_random *random) {
    draw *restrict draws = trees->draw;
    bx_random own = *random;
    for (uint32_t place = 1; place < dag->places; place++)
        draws[place] = (draw){draw_pair(&own) * dag->paths[place], {0, 0}};
    for (uint32_t i = 0; i < dag->arcs;)
        for (uint32_t end = next_run(dag, false, &i); i < end; i++) {
            bx_dag_arc arc = dag->arc[i];
            __builtin_prefetch(&draws[dag->arc[i + BX_AHEAD].head]);
            draw *at = &draws[arc.head];
            pair_bits open = at->rest >= 0;
            at->parent ^= (at->parent ^ (int64_t)arc.tail) & open;
            at->rest -= paths_along(dag, arc);
        }
    trees->parent[0][0] = trees->parent[1][0] = 0;
    for (uint32_t place = 1; place < dag->places; place++) {
        pair_bits parent = draws[place].parent;
        if (dag->layout->has_groups && !is_group(dag, place)) {
            for (int tree = 0; tree < 2 && place + BX_AHEAD < dag->places; tree++) {
                __builtin_prefetch(&trees->first[draws[place + BX_AHEAD].parent[tree]]);
                __builtin_prefetch(&dag->paths[draws[place + BX_AHEAD].parent[tree]]);
                __builtin_prefetch(
                    &trees->member[trees->first[draws[place + BX_AHEAD / 2].parent[tree]]]);
            }
            pair unit = draw_pair(&own);
            parent = (pair_bits){draw_member(trees, dag, (uint32_t)parent[0], unit[0]),
                                 draw_member(trees, dag, (uint32_t)parent[1], unit[1])};
        }
        trees->parent[0][place] = (uint32_t)parent[0];
        trees->parent[1][place] = (uint32_t)parent[1];
    }
    *random = own;
}
