/* Brandes and Pich (2007): the exact algorithm on a sample of pivots, at the cost of the search.
 * As in Geisberger, Sanders and Schultes (2008) a pivot is searched both ways, each worth half. */
#include "exact/scaled.h"

const bx_method bx_brandes = BX_SCALED_METHOD(.factor = 0.5);
