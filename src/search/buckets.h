/* A queue for integer lengths (Dial 1969): a ring of buckets, none wider than the shortest arc. No
 * row can then improve another in its bucket, so any of them may be settled next. Entries are the
 * caller's numbers; one that is overtaken stays in, and the caller passes over it. */
#pragma once

#include <stdint.h>

typedef struct {
    uint32_t *top;      /* by bucket: 1 + its last entry, or 0; NULL if the heap is used instead */
    uint32_t *below;    /* by entry: the same for the one before it */
    uint64_t *occupied; /* a bit for each bucket */
    uint32_t count;     /* of buckets: a power of two, and a multiple of 64 */
    uint32_t shift;     /* a bucket is 2^shift wide */
    uint32_t current, size;
} bx_buckets;

static inline void bx_buckets_push(bx_buckets *queue, uint32_t entry, double key) {
    uint32_t bucket = (uint32_t)((int64_t)key >> queue->shift) & (queue->count - 1);
    queue->below[entry] = queue->top[bucket];
    queue->top[bucket] = entry + 1;
    queue->occupied[bucket / 64] |= 1ULL << bucket % 64;
    queue->size++;
}

static inline uint32_t bx_buckets_pop(bx_buckets *queue) {
    uint32_t word = queue->current / 64;
    uint64_t bits = queue->occupied[word] & UINT64_MAX << queue->current % 64;
    while (!bits) {
        word = (word + 1) & (queue->count / 64 - 1);
        bits = queue->occupied[word];
    }
    uint32_t bucket = queue->current = 64 * word + (uint32_t)__builtin_ctzll(bits);
    uint32_t entry = queue->top[bucket] - 1;
    queue->top[bucket] = queue->below[entry];
    queue->occupied[word] ^= (uint64_t)(queue->top[bucket] == 0) << bucket % 64;
    queue->size--;
    return entry;
}
