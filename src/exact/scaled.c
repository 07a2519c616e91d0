#include "exact/scaled.h"

#include "base/memory.h"

bool bx_scaled_open(void *state, const bx_task *task, bx_error *error) {
    bx_scaled *own = state;
    return BX_RESERVE(own->work, task->layout->rows, error) &&
           (!task->canonical || bx_canonical_open(&own->tree, task->layout, error));
}

void bx_scaled_close(void *state) {
    bx_scaled *own = state;
    free(own->work);
    bx_canonical_close(&own->tree);
}

bx_outcome bx_scaled_add(void *state, const bx_search *search, bx_error *error) {
    (void)error;
    bx_scaled *own = state;
    bx_scaling scaling = search->task->method->scaling;
    if (!search->task->canonical) {
        scaling.factor *= bx_side_count(search->sides);
        bx_add_dependencies(search->dag, scaling, own->work, search->scores);
        return BX_DONE;
    }
    for (bx_sides side = BX_FORWARD; side <= BX_BACKWARD; side++)
        if (search->sides & side) {
            bx_canonical_build(&own->tree, search->dag, side);
            bx_add_tree_dependencies(search->dag, own->tree.parent, scaling, own->work,
                                     search->scores);
        }
    return BX_DONE;
}

bool bx_scaled_suits_lanes(const bx_task *task) {
    return !task->layout->out.length || (task->nearby && !task->method->scaling.linear);
}

bool bx_scaled_add_lanes(void *state, const bx_lane_search *search) {
    (void)state;
    bx_scaling scaling = search->task->method->scaling;
    scaling.factor *= bx_side_count(search->sides);
    bx_lanes_add_dependencies(search->lanes, scaling, search->scores);
    return true;
}
