/* What the unit tests share, cmocka included. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/memory.h"
#include "graph/layout.h"

/* REQUIRE fails with the message of a call that failed. Its abort tells the analyser that
 * it does not return. */
void require(bool ok, const bx_error *error);
#define REQUIRE(call, error) ((call) ? (void)0 : (require(false, error), abort()))

/* A generated graph, and its layout. */
bx_graph graph_of(const char *text);
bx_layout layout_of(const char *text);

/* Fails on NaN, and unless a 0 is exactly 0. */
void assert_same_scores(const double *expected, const double *actual, uint32_t count);
