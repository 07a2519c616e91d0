/* Each instruction set's many-source search against the scalar search. */
#include "support.h"

#include "base/random.h"
#include "graph/builder.h"
#include "search/lanes.h"

#include <stdio.h>
#include <string.h>

static void add_one_by_one(const bx_layout *layout, const bx_batch *batch, double *scores) {
    bx_error error;
    bx_dag dag;
    bx_dependency *work;
    REQUIRE(bx_dag_open(&dag, layout, &error) && BX_NEW(work, layout->rows, &error), &error);
    for (uint32_t i = 0; i < batch->count; i++) {
        REQUIRE(bx_dag_search(&dag, batch->pivots[i], batch->backward, &error), &error);
        bx_add_dependencies(&dag, batch->scaling, work, scores);
    }
    free(work);
    bx_dag_close(&dag);
}

/* All batches go through the same lanes, so each meets what the last left behind. */
static void compare_batches(bx_lanes *lanes, uint32_t among, bx_random *random) {
    const bx_layout *layout = lanes->layout;
    bx_error error;
    uint32_t *rows;
    double *expected, *actual;
    REQUIRE(BX_NEW(rows, among, &error) && BX_NEW(expected, layout->rows, &error) &&
                BX_NEW(actual, layout->rows, &error),
            &error);
    for (unsigned round = 0; round < 8; round++) {
        bx_random_permutation(random, rows, among);
        uint32_t count = round < 4 ? BX_LANES : 1 + (uint32_t)bx_random_below(random, BX_LANES);
        bx_batch batch = {rows, BX_MIN(count, among), round & 1, {0.5, round & 2}};
        memset(expected, 0, layout->rows * sizeof *expected);
        memset(actual, 0, layout->rows * sizeof *actual);
        add_one_by_one(layout, &batch, expected);
        assert_true(bx_lanes_add(lanes, &batch, actual));
        assert_same_scores(expected, actual, layout->rows);
    }
    free(rows);
    free(expected);
    free(actual);
}

static bx_kernel kernel_or_skip(void **state) {
    bx_error error;
    bx_kernel kernel = *(bx_kernel *)*state;
    if (!bx_kernel_check(kernel, &error))
        skip();
    return kernel;
}

static void equals_the_scalar_search(void **state) {
    static const char *const SPECS[] = {
        "gnm:n=3,m=2",
        "gnm:n=40,m=0",
        "gnm:n=300,m=280",
        "gnm:n=90,m=3000",
        "gnm:n=400,m=900,directed=1",
        "dag:n=200,m=1500",
        "ba:n=1500,m=3",
        "tree:n=500",
        "grid:rows=9,columns=40",
        "casts:n=700",
        "casts:n=2500,films=3,cast=1500",
    };
    bx_kernel kernel = kernel_or_skip(state);
    for (unsigned seed = 1; seed <= 3; seed++)
        for (size_t i = 0; i < BX_COUNT(SPECS); i++) {
            char spec[80];
            snprintf(spec, sizeof spec, "%s,seed=%u", SPECS[i], seed);
            bx_layout layout = layout_of(spec);
            bx_random random = {seed};
            for (uint32_t row = 0; seed == 3 && row < layout.rows; row++)
                layout.weight[row] = (uint32_t)bx_random_below(&random, 5);
            bx_lanes lanes;
            bx_error error;
            REQUIRE(bx_lanes_open(&lanes, &layout, kernel, &error), &error);
            compare_batches(&lanes, layout.rows, &random);
            bx_lanes_close(&lanes);
            bx_layout_free(&layout);
        }
}

/* On a path whose edges are all doubled, the counts from an end reach 2^1199, but from the middle
 * only about 2^600. */
static void declines_too_many_paths(void **state) {
    enum { NODES = 1200 };
    bx_kernel kernel = kernel_or_skip(state);
    bx_error error;
    bx_builder builder = {.nodes = NODES, .keep_parallel = true};
    for (uint32_t i = 0; i < 2 * (NODES - 1); i++)
        REQUIRE(bx_builder_add(&builder, i / 2, i / 2 + 1, BX_NO_LENGTH, true, &error), &error);
    bx_graph graph;
    bx_layout layout;
    bx_lanes lanes;
    REQUIRE(bx_builder_finish(&builder, &graph, &error) &&
                bx_layout_build(&graph, NULL, &layout, &error) &&
                bx_lanes_open(&lanes, &layout, kernel, &error),
            &error);
    uint32_t pivots[] = {layout.internal[NODES / 2], layout.internal[0]};
    double expected[NODES] = {0}, actual[NODES] = {0};
    bx_batch batch = {pivots, 2, false, {1, false}};
    assert_false(bx_lanes_add(&lanes, &batch, actual));
    assert_same_scores(expected, actual, NODES);

    batch.count = 1;
    add_one_by_one(&layout, &batch, expected);
    assert_true(bx_lanes_add(&lanes, &batch, actual));
    assert_same_scores(expected, actual, NODES);
    bx_lanes_close(&lanes);
    bx_layout_free(&layout);
    bx_graph_free(&graph);
    bx_builder_free(&builder);
}

#define FOR_KERNEL(test, kernel)                                                                   \
    {                                                                                              \
#test " " #kernel, test, NULL, NULL, &(bx_kernel) {                                        \
            BX_KERNEL_##kernel                                                                     \
        }                                                                                          \
    }

int main(void) {
    const struct CMUnitTest tests[] = {
        FOR_KERNEL(equals_the_scalar_search, AVX512),
        FOR_KERNEL(equals_the_scalar_search, AVX2),
        FOR_KERNEL(equals_the_scalar_search, PORTABLE),
        FOR_KERNEL(declines_too_many_paths, AVX512),
        FOR_KERNEL(declines_too_many_paths, AVX2),
        FOR_KERNEL(declines_too_many_paths, PORTABLE),
    };
    return cmocka_run_group_tests_name("lanes", tests, NULL, NULL);
}
