/* Every target counts for all its ancestors, and is taken away again at the last ancestor of the
 * near half; one pass up the tree then gives the sums. It costs O(n) by hops. By length it costs
 * O(n log n), where the thesis's walk along the path is quadratic at worst. The counts are
 * integers, so what cancels is exactly 0. */
#include "estimate/halves.h"

#include "base/memory.h"

#include <string.h>

/* Up to this depth, climbing from each target is faster than ordering the tree. */
enum { DEEPEST_CLIMB = 24 };

bool bx_halves_open(bx_halves *halves, const bx_task *task, bx_error *error) {
    uint32_t rows = task->layout->rows;
    return BX_RESERVE(halves->count, rows, error) && BX_RESERVE(halves->size, rows, error) &&
           BX_RESERVE(halves->hops, rows, error) && BX_RESERVE(halves->preorder, rows, error) &&
           BX_RESERVE(halves->path, rows, error) &&
           (!task->canonical || bx_canonical_open(&halves->canonical, task->layout, error));
}

void bx_halves_close(bx_halves *halves) {
    free(halves->count);
    free(halves->size);
    free(halves->hops);
    free(halves->preorder);
    free(halves->path);
    bx_canonical_close(&halves->canonical);
}

/* For unweighted graphs, where a place's hops are its distance. */
static void cut_by_climbing(int64_t *count, const bx_dag *dag, bx_sides sides,
                            const uint32_t *parent) {
    int forward = (sides & BX_FORWARD) != 0, backward = (sides & BX_BACKWARD) != 0;
    bool groups = dag->layout->has_groups;
    for (uint32_t place = 1; place < dag->places; place++) {
        uint32_t level = (uint32_t)dag->distance[place], hops = level >> groups, middle = place;
        if (level & groups)
            continue;
        for (uint32_t at = hops; at > hops / 2; at--)
            middle = parent[middle];
        count[middle] -= backward;
        count[hops % 2 ? middle : parent[middle]] -= forward;
    }
}

/* In preorder the path to each place is at hand. Parents precede their children by place, so the
 * order follows from the subtrees' sizes without a walk. */
static void cut_in_preorder(bx_halves *halves, const bx_search *search, bx_sides sides,
                            const uint32_t *parent) {
    uint32_t places = search->dag->places, *size = halves->size, *hops = halves->hops;
    for (uint32_t place = 0; place < places; place++)
        size[place] = 1;
    for (uint32_t place = places - 1; place > 0; place--)
        size[parent[place]] += size[place];
    uint32_t *next_free = size; /* takes over a place's entry once its size is used */
    next_free[0] = 1;
    hops[0] = halves->path[0] = 0;
    for (uint32_t place = 1; place < places; place++) {
        uint32_t position = next_free[parent[place]];
        next_free[parent[place]] += size[place];
        next_free[place] = position + 1;
        halves->preorder[position] = place;
        hops[place] = hops[parent[place]] + 1;
    }
    for (uint32_t position = 1; position < places; position++) {
        uint32_t place = halves->preorder[position], *path = halves->path;
        path[hops[place]] = place;
        for (bx_sides side = BX_FORWARD; side <= BX_BACKWARD; side++)
            if (sides & side)
                halves->count[path[bx_last_of_near_half(search, side, path, hops[place])]]--;
    }
}

/* Groups hang at the pivot, so what they add and take away there touches no score. */
void bx_halves_add_tree(bx_halves *halves, const bx_search *search, bx_sides sides,
                        const uint32_t *parent, double factor) {
    const bx_dag *dag = search->dag;
    int64_t *count = memset(halves->count, 0, dag->places * sizeof *count);
    if (!dag->layout->out.length && bx_dag_depth(dag) <= DEEPEST_CLIMB)
        cut_by_climbing(count, dag, sides, parent);
    else
        cut_in_preorder(halves, search, sides, parent);
    int own = bx_side_count(sides);
    for (uint32_t place = dag->places - 1; place > 0; place--) {
        search->scores[dag->row[place]] += factor * (double)count[place];
        count[parent[place]] += count[place] + own;
    }
}

void bx_halves_add_canonical(bx_halves *halves, const bx_search *search) {
    for (bx_sides side = BX_FORWARD; side <= BX_BACKWARD; side++)
        if (search->sides & side) {
            bx_canonical_build(&halves->canonical, search->dag, side);
            bx_halves_add_tree(halves, search, side, halves->canonical.parent, 1);
        }
}
