#pragma once

#include "formats/reading.h"

/* Tells the format from the text's first lines and, where they do not settle it, from the file's
 * name. Refuses formats that it knows but betwixt does not read, lest they pass for edge lists. */
bool bx_detect_format(const char *text, const char *name, const char *title, bx_format *format,
                      bx_error *error);
