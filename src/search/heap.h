/* A four-way heap of rows by distance, with decrease-key. */
#pragma once

#include "base/memory.h"

#include <stdint.h>

typedef struct {
    double *key;
    uint32_t *row;
    uint32_t *slot; /* by row; valid while the row is in the heap */
    uint32_t size;
} bx_heap;

/* For a zeroed heap. Close it even on failure. */
static inline bool bx_heap_open(bx_heap *heap, size_t rows, bx_error *error) {
    return BX_RESERVE(heap->key, rows, error) && BX_RESERVE(heap->row, rows, error) &&
           BX_NEW(heap->slot, rows, error);
}

static inline void bx_heap_close(bx_heap *heap) {
    free(heap->key);
    free(heap->row);
    free(heap->slot);
}

static inline void bx_heap_put(bx_heap *heap, uint32_t slot, uint32_t row, double key) {
    heap->key[slot] = key;
    heap->row[slot] = row;
    heap->slot[row] = slot;
}

/* Moves a row up from `slot`: its own to decrease its key, or `size++` to insert it. */
static inline void bx_heap_raise(bx_heap *heap, uint32_t slot, uint32_t row, double key) {
    while (slot > 0 && heap->key[(slot - 1) / 4] > key) {
        uint32_t parent = (slot - 1) / 4;
        bx_heap_put(heap, slot, heap->row[parent], heap->key[parent]);
        slot = parent;
    }
    bx_heap_put(heap, slot, row, key);
}

/* The hole sinks to a leaf before the last entry fills it. That entry nearly always belongs there,
 * and choosing a child needs no branch. */
static inline uint32_t bx_heap_pop(bx_heap *heap) {
    const double *key = heap->key;
    uint32_t top = heap->row[0], last = --heap->size;
    uint64_t hole = 0;
    for (uint64_t child = 1; child < last; child = 4 * hole + 1) {
        uint64_t best = child;
        if (child + 3 < last) {
            uint64_t left = child + (key[child + 1] < key[child]);
            uint64_t right = child + 2 + (key[child + 3] < key[child + 2]);
            best = left + (right - left) * (key[right] < key[left]);
        } else {
            while (++child < last)
                best = key[child] < key[best] ? child : best;
        }
        bx_heap_put(heap, (uint32_t)hole, heap->row[best], key[best]);
        hole = best;
    }
    if (last > 0)
        bx_heap_raise(heap, (uint32_t)hole, heap->row[last], key[last]);
    return top;
}
