/* Runs another program, never through a shell, so that users' text stays text. */
#pragma once

#include "base/error.h"

/* Runs the NULL-terminated `arguments` in `folder` (NULL: here) and waits. If the program is
 * missing or fails, the error holds the start of what it printed. */
bool bx_run_program(const char *const *arguments, const char *folder, bx_error *error);
