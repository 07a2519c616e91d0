/* What long work knows of the world outside: the time, whether to stop, and where to report.
 * A zeroed monitor is silent, never interrupted, and reads the real clock. */
#pragma once

#include "base/error.h"

#include <stdatomic.h>

typedef struct {
    void *context;
    double (*now)(void *context);
    void (*note)(void *context, const char *message);
    void (*stage)(void *context, const char *name);   /* NULL ends the current stage */
    void (*progress)(void *context, double fraction); /* of the current stage */
    const atomic_int *interrupt;
} bx_monitor;

/* The part of a stage that one piece of work covers. */
typedef struct {
    double from, to;
} bx_span;

/* Seconds since some fixed moment; never goes back. */
double bx_now(const bx_monitor *monitor);
bool bx_interrupted(const bx_monitor *monitor);
void bx_note(const bx_monitor *monitor, const char *format, ...) BX_PRINTF(2, 3);
void bx_stage(const bx_monitor *monitor, const char *name);
void bx_progress(const bx_monitor *monitor, bx_span span, double fraction);
