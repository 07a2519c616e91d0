/* Bisection sampling (Geisberger, Sanders and Schultes 2008, section 3.4): bisection on random
 * trees. Each node takes predecessor p as its parent with probability paths(p) / paths(node), so
 * that its path is uniform among the shortest. A tree costs O(n log degree).
 *
 * Through groups, a node draws a group and then, by itself, one of that group's predecessors. The
 * trees are thus distributed just as on the multigraph of all pairs. Canonical centrality has only
 * one tree to a side, so there this is `bisection`. */
#include "base/memory.h"
#include "base/random.h"
#include "estimate/halves.h"

typedef struct {
    bx_halves halves;
    bx_links predecessors;
    double *running; /* by link: the paths through this and the place's earlier predecessors */
    uint32_t *parent;
} state;

static bool open_state(void *memory, const bx_task *task, bx_error *error) {
    state *own = memory;
    const bx_layout *layout = task->layout;
    return bx_halves_open(&own->halves, task, error) &&
           bx_links_open(&own->predecessors, layout, error) &&
           BX_RESERVE(own->running, layout->out.first[layout->rows], error) &&
           BX_RESERVE(own->parent, layout->rows, error);
}

static void close_state(void *memory) {
    state *own = memory;
    bx_halves_close(&own->halves);
    bx_links_close(&own->predecessors);
    free(own->running);
    free(own->parent);
}

static void add_up_predecessors(state *own, const bx_dag *dag) {
    const bx_links *links = &own->predecessors;
    bx_links_build(&own->predecessors, dag, false);
    for (uint32_t place = 1; place < dag->places; place++) {
        double sum = 0;
        for (uint32_t i = links->first[place]; i < links->first[place + 1]; i++) {
            sum += bx_dag_rescale(dag, dag->paths[links->other[i]], place, links->other[i]);
            own->running[i] = sum;
        }
    }
}

static inline uint32_t draw_predecessor(const state *own, uint32_t place, bx_random *random) {
    uint32_t link = own->predecessors.first[place];
    uint32_t count = own->predecessors.first[place + 1] - link;
    if (count > 1) {
        double drawn = bx_random_unit(random) * own->running[link + count - 1];
        for (; count > 1; count -= count / 2)
            link += own->running[link + count / 2 - 1] <= drawn ? count / 2 : 0;
    }
    return own->predecessors.other[link];
}

static void draw_tree(state *own, const bx_dag *dag, bx_random *random) {
    own->parent[0] = 0;
    for (uint32_t place = 1; place < dag->places; place++)
        if (!dag->layout->has_groups)
            own->parent[place] = draw_predecessor(own, place, random);
        else if ((uint32_t)dag->distance[place] % 2)
            own->parent[place] = 0;
        else
            own->parent[place] =
                draw_predecessor(own, draw_predecessor(own, place, random), random);
}

static bx_outcome add(void *memory, const bx_search *search, bx_error *error) {
    (void)error;
    state *own = memory;
    if (search->task->canonical) {
        bx_halves_add_canonical(&own->halves, search);
        return BX_DONE;
    }
    unsigned samples = search->task->settings.samples;
    bx_random random = {search->seed};
    add_up_predecessors(own, search->dag);
    for (unsigned sample = 0; sample < samples; sample++) {
        draw_tree(own, search->dag, &random);
        bx_halves_add_tree(&own->halves, search, search->sides, own->parent, 1.0 / samples);
    }
    return BX_DONE;
}

const bx_method bx_bisection_sampling = {
    .state_size = sizeof(state), .open = open_state, .close = close_state, .add = add};
