#include "search/lanes.h"

#include "base/memory.h"

bool bx_lanes_open(bx_lanes *lanes, const bx_layout *layout, bx_kernel kernel, bx_error *error) {
    *lanes = (bx_lanes){.layout = layout, .kernel = kernel};
    size_t rows = layout->rows, degree = 0;
    for (uint32_t row = 0; row < rows; row++)
        degree = BX_MAX(degree, BX_MAX(bx_degree(&layout->out, row), bx_degree(&layout->in, row)));
    size_t hits = BX_RUN_HITS + degree + BX_HIT_SLACK;
    return BX_NEW(lanes->value, rows * BX_LANES, error) && BX_NEW(lanes->seen, rows, error) &&
           BX_NEW(lanes->mark, rows, error) && BX_NEW(lanes->wanted, rows, error) &&
           BX_RESERVE(lanes->visit, rows * BX_LANES + 1, error) &&
           BX_RESERVE(lanes->level, rows + 2, error) && BX_NEW(lanes->candidate, rows + 1, error) &&
           BX_NEW(lanes->hit_row, hits, error) && BX_NEW(lanes->hit_lanes, hits, error);
}

void bx_lanes_close(bx_lanes *lanes) {
    free(lanes->value);
    free(lanes->seen);
    free(lanes->mark);
    free(lanes->wanted);
    free(lanes->visit);
    free(lanes->level);
    free(lanes->candidate);
    free(lanes->hit_row);
    free(lanes->hit_lanes);
    *lanes = (bx_lanes){0};
}

bool bx_lanes_add(bx_lanes *lanes, const bx_batch *batch, double *scores) {
#ifdef __x86_64__
    if (lanes->kernel == BX_KERNEL_AVX512)
        return bx_lanes_add_avx512(lanes, batch, scores);
    if (lanes->kernel == BX_KERNEL_AVX2)
        return bx_lanes_add_avx2(lanes, batch, scores);
#endif
    return bx_lanes_add_portable(lanes, batch, scores);
}
