#include "graph/lengths.h"

#include "base/memory.h"

#include <math.h>

/* Far above the rounding error of a long path, far below any difference that data can mean. */
static const double TOLERANCE = 1e-12;

/* Powers of ten up to this are exact in a double. */
enum { LARGEST_POWER = 22 };

static double power_of_ten(int exponent) {
    double power = 1;
    while (exponent-- > 0)
        power *= 10;
    return power;
}

/* value * 10^places, correctly rounded. */
static double shift(double value, int places) {
    return places >= 0 ? value * power_of_ten(places) : value / power_of_ten(-places);
}

/* Whether the length is what some decimal with so many places is read as. */
static bool fits(double length, int places) {
    return shift(nearbyint(shift(length, places)), -places) == length;
}

static bool scale_to_integers(bx_graph *graph, size_t count) {
    double *length = graph->out.length, longest = 0, total = 0;
    int places = -LARGEST_POWER;
    for (size_t arc = 0; arc < count; arc++) {
        while (!fits(length[arc], places))
            if (++places > LARGEST_POWER)
                return false;
        longest = BX_MAX(longest, length[arc]);
        total += length[arc];
    }
    if (shift(BX_MIN(total, longest * graph->nodes), places) >= 0x1p52)
        return false;
    for (size_t arc = 0; arc < count; arc++)
        length[arc] = nearbyint(shift(length[arc], places));
    graph->unit = shift(1, -places);
    return true;
}

void bx_scale_lengths(bx_graph *graph) {
    size_t count = graph->out.first[bx_rows(graph)];
    double *length = graph->out.length;
    graph->unit = 1;
    graph->tolerance = 0;
    if (!length || count == 0 || scale_to_integers(graph, count))
        return;
    /* A power of two changes no digit. With the shortest length near 1, neither sums nor their
     * reciprocals leave the range of a double; what the cap shortens is too long to search. */
    double shortest = INFINITY;
    for (size_t arc = 0; arc < count; arc++)
        shortest = BX_MIN(shortest, length[arc]);
    int exponent = ilogb(shortest);
    for (size_t arc = 0; arc < count; arc++)
        length[arc] = fmin(ldexp(length[arc], -exponent), 1e200);
    graph->unit = ldexp(1, exponent);
    graph->tolerance = TOLERANCE;
}
