/* SplitMix64 (Steele, Lea and Flood 2014): integer arithmetic only, so a seed gives the same
 * numbers on every machine. */
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t state;
} bx_random;

static inline uint64_t bx_random_next(bx_random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

/* An unrelated generator for each pair of seed and stream. */
static inline bx_random bx_random_stream(uint64_t seed, uint64_t stream) {
    bx_random random = {seed};
    random.state = bx_random_next(&random) ^ stream;
    return (bx_random){bx_random_next(&random)};
}

/* Uniform in [0, 1). */
static inline double bx_random_unit(bx_random *random) {
    return (double)(int64_t)(bx_random_next(random) >> 11) * 0x1p-53;
}

/* Uniform in 0 .. bound - 1, for a positive bound. */
static inline uint64_t bx_random_below(bx_random *random, uint64_t bound) {
    uint64_t uneven = -bound % bound, bits;
    do
        bits = bx_random_next(random);
    while (bits < uneven);
    return bits % bound;
}

/* Fills `items` with 0 .. count - 1 in random order. */
static inline void bx_random_permutation(bx_random *random, uint32_t *items, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        uint32_t other = (uint32_t)bx_random_below(random, (uint64_t)i + 1);
        items[i] = i;
        items[i] = items[other];
        items[other] = i;
    }
}
