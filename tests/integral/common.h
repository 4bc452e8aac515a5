/* What the tests of the integrals share. */
#ifndef TESTS_INTEGRAL_COMMON_H
#define TESTS_INTEGRAL_COMMON_H

#include "lib/nufht_integral.h"
#include "tests/support/check.h"

#include <math.h>

/* f(r; parameter) on [a, b]. */
typedef struct {
    double (*f)(double r, double parameter);
    double parameter, a, b;
} formula;

typedef struct {
    nufht_status status;
    double *g, *errors;
    nufht_integral_report report;
} outcome;

static inline double gaussian(double r, double power) {
    return pow(r, power) * exp(-r * r / 2);
}

static inline double exponential(double r, double power) {
    return pow(r, power) * exp(-r);
}

static inline nufht_integral_options with_tol(double tol) {
    nufht_integral_options options = nufht_default_integral_options();
    options.transform.tol = tol;
    return options;
}

static inline int evaluate_formula(void *context, size_t n, const double *r, double *values) {
    const formula *function = context;
    for (size_t k = 0; k < n; k++) {
        if (!(r[k] > function->a && r[k] < function->b))
            return 1;
        values[k] = function->f(r[k], function->parameter);
    }
    return 0;
}

static inline outcome of_formula(nufht_integral_kind kind, double order, formula function, size_t m,
                                 const double *omega, nufht_integral_options options) {
    outcome out = {.g = test_doubles(m), .errors = test_doubles(m)};
    out.status = nufht_integrate(kind, order, 1, evaluate_formula, &function, function.a,
                                 function.b, m, omega, out.g, out.errors, &options, &out.report);
    return out;
}

static inline outcome of_samples(nufht_integral_kind kind, double order, size_t n, const double *r,
                                 const double *f, size_t m, const double *omega,
                                 nufht_integral_options options) {
    outcome out = {.g = test_doubles(m), .errors = test_doubles(m)};
    out.status = nufht_integrate_samples(kind, order, 1, n, r, f, m, omega, out.g, out.errors,
                                         &options, &out.report);
    return out;
}

static inline double *evenly(size_t n, double low, double high) {
    double *x = test_doubles(n);
    for (size_t k = 0; k < n; k++)
        x[k] = low + (high - low) * k / (n - 1);
    return x;
}

static inline double *logarithmically(size_t n, double low, double high) {
    double *x = evenly(n, log(low), log(high));
    for (size_t k = 0; k < n; k++)
        x[k] = exp(x[k]);
    return x;
}

static inline double *tabulate(double (*f)(double, double), double parameter, size_t n,
                               const double *x) {
    double *values = test_doubles(n);
    for (size_t k = 0; k < n; k++)
        values[k] = f(x[k], parameter);
    return values;
}

/* The values are within `bound` of the exact ones, and the report's estimate covers them. */
static inline void check_outcome(outcome out, size_t m, const double *exact, double bound,
                                 const char *name, double parameter) {
    CHECK_AT_MOST(out.status, 0, "status of %s %g", name, parameter);
    double error = largest_error(m, out.g, exact);
    CHECK_AT_MOST(error, bound, "%s %g", name, parameter);
    CHECK_AT_MOST(error, out.report.error, "estimate of %s %g", name, parameter);
}

#endif
