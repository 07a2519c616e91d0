/* A started batch always finishes, so a deadline is met by foresight: the last batch is narrowed
 * to what should fit, unless single scalar searches would do more. They get any time after that. */
#include "parallel/schedule.h"

#include "base/memory.h"

/* The part of a full batch's time that a nearly empty one still takes. */
static const double FIXED_COST = 0.35;

/* In seconds. Progress and interrupts wait for a bundle. */
static const double LONGEST_BUNDLE = 2;

/* Narrower batches lose to the scalar search. */
enum { NARROWEST = 8 };

bx_schedule bx_schedule_make(uint32_t next, uint32_t limit, double deadline, uint32_t width,
                             int threads, bx_costs *costs) {
    limit = BX_MAX(limit, next);
    uint32_t tail = (limit - next) % (width * (uint32_t)threads);
    uint32_t tail_width = (tail + (uint32_t)threads - 1) / (uint32_t)threads;
    return (bx_schedule){next,     limit, width, limit - tail,     tail_width,
                         deadline, costs, width, (uint32_t)threads};
}

/* A bundle of batches takes at most half of what is left, of the pivots and of the time. */
static uint32_t widen(const bx_schedule *schedule, double left) {
    uint32_t count = schedule->width,
             share = (schedule->limit - schedule->next) / schedule->threads;
    double seconds = BX_MIN(left / 2, LONGEST_BUNDLE);
    while (2 * count <= BX_MIN(schedule->bundle, share / 2) &&
           2.0 * count / schedule->width * schedule->costs->batch <= seconds)
        count *= 2;
    return count;
}

uint32_t bx_schedule_take(bx_schedule *schedule, double now) {
    const bx_costs *costs = schedule->costs;
    double left = schedule->deadline - now;
    uint32_t count = schedule->next < schedule->tail_from ? schedule->width : schedule->tail_width;
    count = BX_MIN(count, schedule->limit - schedule->next);
    if (count == schedule->width)
        count = widen(schedule, left);
    if (count > 1 && left < costs->batch) {
        double fits = schedule->width * (left / costs->batch - FIXED_COST) / (1 - FIXED_COST);
        count = fits >= 1 && fits * costs->single > left ? BX_MIN(count, (uint32_t)fits) : 1;
    }
    if (count > 1 && count < NARROWEST)
        count = 1;
    /* Stop where that comes nearer to the deadline, but never without any pivot. */
    if (count == 1 && left < costs->single / 2 && schedule->next > 0)
        count = 0;
    schedule->next += count;
    return count;
}

static void update_mean(double *mean, unsigned *count, unsigned memory, double seconds) {
    *count = BX_MIN(*count + 1, memory);
    *mean += (seconds - *mean) / *count;
}

void bx_costs_learn(bx_costs *costs, uint32_t pivots, uint32_t width, double seconds) {
    if (pivots == 1)
        update_mean(&costs->single, &costs->singles, 64, seconds);
    else if (pivots <= width)
        update_mean(&costs->batch, &costs->batches, 8,
                    seconds / (FIXED_COST + (1 - FIXED_COST) * pivots / width));
}
