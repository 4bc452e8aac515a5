/* The pieces that a function's interval is cut into, and their fits. */
#ifndef NUFHT_INTEGRAL_PIECES_H
#define NUFHT_INTEGRAL_PIECES_H

#include "lib/integral/fit.h"
#include "lib/integral/integral.h"

typedef struct {
    double low, high;
    bool fitted;
    bool lumped; /* a power law at an end of the interval fits better than a polynomial */
    bool to_halve;
} nufht_piece;

typedef struct {
    nufht_integral *integral;
    nufht_function *f;
    void *context;
    double a, b;
    nufht_fit_rule rule;
    size_t count;
    nufht_piece *list;
    nufht_fit *fits; /* count x functions, of F = f(r) (r / high)^nufht_piece_power */
    double *end_values;
} nufht_pieces;

/* The power of r in the integrand: next to 0 the kernel's own joins it, and leaves the rest entire.
 */
static inline double nufht_piece_power(const nufht_radial_kernel *kernel,
                                       const nufht_piece *piece) {
    return kernel->s + (piece->low == 0 ? kernel->e : 0);
}

/* Samples the functions on the pieces that have no fit yet. */
nufht_status nufht_pieces_fit(nufht_pieces *pieces);

/* A lumped piece as one node. `c` receives a coefficient for each function. */
nufht_lump nufht_pieces_lump(const nufht_pieces *pieces, size_t index, double *c);

/* Cuts (a, b) finely enough for the tolerance, as far as can be done. `error` receives what is
 * left, relative to the integral of |integrand|. */
nufht_status nufht_pieces_refine(nufht_pieces *pieces, double *error);

#endif
