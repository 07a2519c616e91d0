/* Linear scaling (Geisberger, Sanders and Schultes 2008, section 3.2), at the cost of the search.
 * A node gets its distance from the pivot over the path's length, so that nearness to a pivot
 * earns little. That holds for both sides: equation 15 of the thesis would not add up to 1. */
#include "exact/scaled.h"

const bx_method bx_linear = BX_SCALED_METHOD(.factor = 1, .linear = true);
