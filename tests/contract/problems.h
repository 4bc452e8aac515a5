/* Standard sets of points, and the accuracy contract on them. Arrays last until the case ends. */
#ifndef TESTS_CONTRACT_PROBLEMS_H
#define TESTS_CONTRACT_PROBLEMS_H

#include "lib/nufht.h"

typedef enum {
    FOURIER_BESSEL,
    GAUSS_LEGENDRE,
    LOG_SPACED,
    CLUSTERED,
    NARROW,
    SHUFFLED,
    DISTRIBUTIONS
} distribution;

typedef struct {
    const char *name;
    double nu;
    size_t n, m;
    double *r, *omega;
} problem;

/* All points are positive. x_max >= 2 |nu|, on Fourier-Bessel points if m >= 0.22 |nu|. */
problem make_problem(distribution kind, double nu, size_t n, size_t m);

/* The contract's bound on the relative 2-norm error, worked out apart from the library. */
double contract_bound(const problem *p, const nufht_options *options);

/* Fills c with `nonzeros` Gaussian entries, the first and last among them, and g with their
 * transform by the reference. */
void make_sparse_case(const problem *p, size_t nonzeros, double *c, double *g);

#endif
