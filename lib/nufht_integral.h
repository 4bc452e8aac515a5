/* Hankel integrals and radial Fourier transforms of functions and of tables.
 *
 * Each is a sum of nufht.h over Gauss-Legendre panels that resolve every oscillation, so the
 * frequencies are free: any number, in any order, zero included. The rules of nufht.h hold here
 * too: calls are safe from many threads, and one that fails leaves g, errors and the report as
 * they were. */
#ifndef NUFHT_INTEGRAL_H
#define NUFHT_INTEGRAL_H

#include "nufht.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* What is computed, and what `order` means. A negative omega is accepted where g has a parity: for
 * whole orders and in every dimension. */
typedef enum {
    /* g(omega) = int f(r) J_nu(omega r) r dr; the order is nu, as for nufht_transform. */
    NUFHT_INTEGRAL_HANKEL = 0,
    /* g(omega) = int f(r) j_l(omega r) r^2 dr; the order is l > -3/2. */
    NUFHT_INTEGRAL_SPHERICAL = 1,
    /* g(|omega|) = int f(|x|) exp(i omega . x) dx over R^d; the order is the dimension d >= 1. */
    NUFHT_INTEGRAL_FOURIER = 2,
    /* The same, times (2 pi)^-d. */
    NUFHT_INTEGRAL_INVERSE_FOURIER = 3
} nufht_integral_kind;

/* The curve through samples. */
typedef enum {
    NUFHT_SPLINE_CUBIC = 0,   /* the most accurate for smooth data */
    NUFHT_SPLINE_STEFFEN = 1, /* never overshoots: for steps and noise */
    NUFHT_SPLINE_LINEAR = 2
} nufht_spline;

/* Flags in a report. There is a result all the same. */
enum {
    NUFHT_WARNING_NOT_CONVERGED = 1, /* refinement of a function stopped short of the tolerance */
    NUFHT_WARNING_NOT_DECAYED = 2,   /* what lies past the end of the range would likely matter */
    NUFHT_WARNING_BELOW_FLOOR = 4    /* rounding omega r leaves more error than the tolerance */
};

/* Start from nufht_default_integral_options(). Later releases take their new fields out of
 * `reserved`. */
typedef struct {
    /* The method, the threads, max_bytes for the whole call, and tol, which is relative to the
     * integral of |integrand| without its oscillation. */
    nufht_options transform;

    size_t max_nodes; /* the most quadrature nodes; default 1e9 */

    /* The share of the range, in [0, 1], over which f is brought smoothly to 0 at the far end, to
     * stop the ringing of a sharp cut. Default 0; NUFHT_USUAL_TAPER suits most tables. */
    double taper;

    nufht_spline spline;

    /* If not NULL, receives lines of text on the quadrature and on its plan, cut to fit. */
    char *description;
    size_t description_size;

    uint64_t reserved[16];
} nufht_integral_options;

#define NUFHT_USUAL_TAPER 0.5

typedef struct {
    /* An estimate of the largest absolute error in g, from quadrature, transform and interpolation.
     * It leaves out whatever lies beyond the range. */
    double error;
    double relative_error; /* the same over the largest |g|, for the worst of the `count` results */
    double error_floor;    /* the least tol that can be met; see nufht_plan_error_floor */
    size_t nodes;          /* of the quadrature */
    unsigned warnings;     /* NUFHT_WARNING_ flags */
    uint64_t reserved[12];
} nufht_integral_report;

/* Wherever options are passed, NULL means these. */
nufht_integral_options nufht_default_integral_options(void);

/* The text of one NUFHT_WARNING_ flag. */
const char *nufht_warning_message(unsigned warning);

/* Sets values[i n + k] = f_i(r_k) for k < n and each of the `count` functions, and returns 0; any
 * other return ends the integral with NUFHT_ERROR_CALLBACK_FAILED. It is called on the caller's
 * thread, and only strictly inside the interval. */
typedef int nufht_function(void *context, size_t n, const double *r, double *values);

/* The integrals of `count` functions over [a, b], where 0 <= a <= b, refined until the tolerance is
 * met. They may have kinks, jumps and integrable singularities at the ends. g receives `count`
 * vectors of m values, and `errors` an estimate of the absolute error of each value. `errors` and
 * `report` may be NULL. */
nufht_status nufht_integrate(nufht_integral_kind kind, double order, size_t count,
                             nufht_function *f, void *context, double a, double b, size_t m,
                             const double *omega, double *g, double *errors,
                             const nufht_integral_options *options, nufht_integral_report *report);

/* The same for `count` vectors f of samples at n >= 2 distinct points r >= 0, in any order and at
 * any spacing, over the range of r. */
nufht_status nufht_integrate_samples(nufht_integral_kind kind, double order, size_t count, size_t n,
                                     const double *r, const double *f, size_t m,
                                     const double *omega, double *g, double *errors,
                                     const nufht_integral_options *options,
                                     nufht_integral_report *report);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
