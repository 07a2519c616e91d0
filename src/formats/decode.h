/* From bytes to text. */
#pragma once

#include "base/file.h"

/* Drops a byte-order mark, turns UTF-16 into UTF-8, makes every line end in a plain line feed, and
 * refuses binary data. Other bytes stay as they are, so labels come back as they went in. */
bool bx_decode(bx_bytes *bytes, const char *title, bx_error *error);
