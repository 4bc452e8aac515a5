/* From a caller's options and points to what methods see. */
#ifndef NUFHT_INPUT_H
#define NUFHT_INPUT_H

#include "lib/method.h"

typedef struct {
    nufht_side side;       /* the absolute values, ascending; its count may be 0 */
    const uint32_t *order; /* side.points[i] came from place order[i]; NULL if none moved */
    const bool *negated;   /* by the caller's place, where J_nu changes sign; NULL if nowhere */
} nufht_arranged;

/* Checks the options, or the defaults for NULL, and brings them to the form of nufht_context. */
nufht_status nufht_resolve_options(const nufht_options *given, nufht_options *resolved);

/* Checks one side's points for a valid order nu and sorts them into the pool. With `borrow`, points
 * that need no change are not copied. */
nufht_status nufht_arrange(nufft_pool *pool, double nu, size_t count, const double *points,
                           bool borrow, int threads, nufht_arranged *arranged);

#endif
