/* Zeros of J_nu. The first few are sign changes between the ends of anchors. Zero k of the rest is
 * where the phase reaches (k - 1/2) pi, so none can be skipped or repeated. */
#include "lib/bessel/bessel.h"

#include "lib/status.h"

#include <float.h>
#include <math.h>

enum { MAX_ITERATIONS = 100 };

/* Newton's method with J' = (nu / x) J_nu - J_(nu+1) would need a second order, so this is regula
 * falsi in its Illinois form, which keeps the bracket. */
static double zero_between(nufht_bessel *bessel, double a, double b) {
    long double at_a = nufht_bessel_at(bessel, a), at_b = nufht_bessel_at(bessel, b);
    for (int i = 0; i < MAX_ITERATIONS && at_b != 0; i++) {
        double x = (double)(b - at_b * ((long double)b - a) / (at_b - at_a));
        if (x == b)
            break;
        long double at_x = nufht_bessel_at(bessel, x);
        if ((at_x < 0) == (at_b < 0)) {
            at_a /= 2;
        } else {
            a = b;
            at_a = at_b;
        }
        b = x;
        at_b = at_x;
    }
    return b;
}

/* The zeros up to the oscillating regime, at most n of them; returns their number. */
static size_t first_zeros(double nu, size_t n, double *zeros) {
    nufht_bessel bessel;
    nufht_bessel_init(&bessel, nu);
    /* Zeros lie beyond nu and 2 sqrt(nu + 1), and further apart than any step below. */
    double x = fmax(nu, sqrt(nu + 1)), longest_step = cbrt(fabs(nu) + 8) / 2;
    size_t found = 0;
    while (found < n && x < bessel.edges.turning) {
        double next = x + fmin(x, longest_step);
        if ((nufht_bessel_at(&bessel, next) < 0) == (found % 2 == 0))
            zeros[found++] = zero_between(&bessel, x, next);
        x = next;
    }
    return found;
}

/* Newton's method on the phase theta, where theta' = 2 / (pi x modulus^2) by the Wronskian. */
static double zero_near(double nu, size_t k, double x) {
    long double target = ((long double)k + nu / 2 - 0.25L) * NUFHT_PI_LONG;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        nufht_polar polar = nufht_debye_oscillating(nu, x);
        double step = (double)(target - x - polar.lag) * M_PI_2 * x * polar.modulus * polar.modulus;
        x += step;
        /* The error left is step^2 theta'' / (2 theta'), and theta'' / theta' is about
         * nu^2 / (x (x^2 - nu^2)). */
        if (step * step * (nu * nu + 1) <= DBL_EPSILON / 64 * x * x * (x - nu) * (x + nu))
            break;
    }
    return x;
}

/* McMahon's expansion (DLMF 10.21.19). Its next term is below 0.1 (nu^2 + 4)^4 / beta^7. */
static double mcmahon_zero(double nu, long double beta) {
    double mu = 4 * nu * nu, y = 1 / (8 * (double)beta), z = y * y;
    double second = 4. / 3 * (7 * mu - 31), third = 32. / 15 * ((83 * mu - 982) * mu + 3779);
    return (double)(beta - (mu - 1) * y * (1 + z * (second + z * third)));
}

nufht_status nufht_bessel_zeros(double nu, size_t n, double *zeros) {
    nufht_status status = nufht_check_arrays(n, zeros, zeros);
    if (status == NUFHT_OK)
        status = nufht_check_order(nu);
    if (status != NUFHT_OK)
        return status;
    nu = nu <= -1 ? -nu : nu;
    double mcmahon_from = 128 * sqrt(nu * nu + 4); /* where that term is below 2e-18 beta */
    /* At least seven zeros come first, so there are always four to extrapolate a guess from. */
    for (size_t k = first_zeros(nu, n, zeros); k < n; k++) {
        long double beta = ((long double)k + nu / 2 + 0.75L) * NUFHT_PI_LONG;
        if (beta >= mcmahon_from) {
            zeros[k] = mcmahon_zero(nu, beta);
        } else {
            double guess = 4 * (zeros[k - 1] + zeros[k - 3]) - 6 * zeros[k - 2] - zeros[k - 4];
            zeros[k] = zero_near(nu, k + 1, guess);
        }
    }
    return NUFHT_OK;
}
