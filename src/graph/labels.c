#include "graph/labels.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>
#include <xxhash.h>

/* Numbers below this index a table of at most 64 MiB instead of being hashed. */
enum { SMALL_NUMBER = 1 << 23 };

const char *bx_label(const bx_labels *labels, uint32_t node, bx_word *buffer) {
    if (labels->text)
        return labels->text + labels->start[node];
    snprintf(buffer->text, sizeof buffer->text, "%u", labels->first_number + node);
    return buffer->text;
}

/* "007" is a label of its own, so only the plain spelling counts. */
static bool is_small_number(const char *label, uint64_t *number) {
    return (label[0] != '0' || label[1] == '\0') && bx_parse_count(label, number) &&
           *number < SMALL_NUMBER;
}

/* The slot that holds the label, or the empty one where it belongs. */
static uint32_t *hash_slot(const bx_labels *labels, const char *label) {
    for (size_t i = XXH3_64bits(label, strlen(label));; i++) {
        uint32_t *slot = &labels->by_hash[i & (labels->slots - 1)];
        if (*slot == BX_NO_NODE || strcmp(labels->text + labels->start[*slot], label) == 0)
            return slot;
    }
}

uint32_t bx_labels_find(const bx_labels *labels, const char *label) {
    uint64_t number;
    if (is_small_number(label, &number))
        return number < labels->numbers ? labels->by_number[number] : BX_NO_NODE;
    return labels->slots ? *hash_slot(labels, label) : BX_NO_NODE;
}

static bool grow_hash_table(bx_labels *labels, bx_error *error) {
    size_t old_slots = labels->slots, slots = BX_MAX(2 * old_slots, 64);
    uint32_t *old = labels->by_hash, *table;
    if (!BX_RESERVE(table, slots, error))
        return false;
    labels->by_hash = memset(table, 0xff, slots * sizeof *table);
    labels->slots = slots;
    for (size_t i = 0; i < old_slots; i++)
        if (old[i] != BX_NO_NODE)
            *hash_slot(labels, labels->text + labels->start[old[i]]) = old[i];
    free(old);
    return true;
}

/* The slot for a label that is not stored yet. */
static uint32_t *new_slot(bx_labels *labels, const char *label, bx_error *error) {
    uint64_t number;
    if (!is_small_number(label, &number)) {
        bool roomy = 2 * ++labels->hashed <= labels->slots || grow_hash_table(labels, error);
        return roomy ? hash_slot(labels, label) : NULL;
    }
    size_t known = labels->numbers;
    if (!BX_GROW(labels->by_number, labels->numbers, number + 1, error))
        return NULL;
    memset(labels->by_number + known, 0xff, (labels->numbers - known) * sizeof(uint32_t));
    return &labels->by_number[number];
}

bool bx_labels_add(bx_labels *labels, const char *label, uint32_t *node, bx_error *error) {
    *node = bx_labels_find(labels, label);
    if (*node != BX_NO_NODE)
        return true;
    if (labels->count == BX_MAX_NODES)
        return bx_fail(error, "more than %s nodes", bx_count_text(BX_MAX_NODES).text);
    size_t size = strlen(label) + 1;
    uint32_t *slot = new_slot(labels, label, error);
    if (!slot || !BX_GROW(labels->text, labels->text_capacity, labels->text_size + size, error) ||
        !BX_GROW(labels->start, labels->start_capacity, labels->count + 1, error))
        return false;
    memcpy(labels->text + labels->text_size, label, size);
    labels->start[labels->count] = labels->text_size;
    labels->text_size += size;
    *node = *slot = labels->count++;
    return true;
}

/* An integer of any size. */
typedef struct {
    const char *digits; /* without sign and leading zeros */
    int64_t width;      /* their number, negated for a negative integer */
    uint32_t node;
} integer;

static bool read_integer(const char *label, uint32_t node, integer *value) {
    const char *digits = label + (*label == '-' || *label == '+');
    if (*digits == '\0' || digits[strspn(digits, "0123456789")] != '\0')
        return false;
    digits += strspn(digits, "0");
    *value = (integer){digits, (int64_t)strlen(digits) * (*label == '-' ? -1 : 1), node};
    return true;
}

static int compare_integers(const void *left, const void *right) {
    const integer *a = left, *b = right;
    if (a->width != b->width)
        return a->width < b->width ? -1 : 1;
    int order = a->width < 0 ? strcmp(b->digits, a->digits) : strcmp(a->digits, b->digits);
    return order ? order : (a->node > b->node) - (a->node < b->node);
}

bool bx_labels_sort(bx_labels *labels, uint32_t **moved, bx_error *error) {
    uint32_t count = labels->count;
    integer *values = NULL;
    size_t *start = NULL;
    *moved = NULL;
    bool ok = BX_RESERVE(values, count, error), numeric = ok && count > 0;
    for (uint32_t node = 0; numeric && node < count; node++)
        numeric = read_integer(labels->text + labels->start[node], node, &values[node]);
    if (numeric)
        ok = BX_NEW(start, count, error) && BX_NEW(*moved, count, error);
    if (numeric && ok) {
        qsort(values, count, sizeof *values, compare_integers);
        for (uint32_t node = 0; node < count; node++) {
            (*moved)[values[node].node] = node;
            start[node] = labels->start[values[node].node];
        }
        memcpy(labels->start, start, count * sizeof *start);
    }
    free(values);
    free(start);
    free(labels->by_number);
    free(labels->by_hash);
    labels->by_number = labels->by_hash = NULL;
    labels->numbers = labels->slots = labels->hashed = 0;
    return ok;
}

void bx_labels_free(bx_labels *labels) {
    free(labels->text);
    free(labels->start);
    free(labels->by_number);
    free(labels->by_hash);
    *labels = (bx_labels){0};
}
