/* Debye's expansions (DLMF 10.19.3 and 10.19.6) in s = sqrt|x^2 - nu^2|, a form that holds down to
 * nu = 0, where it is Hankel's. With U_k(p) = p^k C_k(p^2), term k is C_k(+-nu^2 / s^2) / s^k, and
 * is about Gamma(k) / (2 xi)^k, where xi is the exponent or phase gathered since x = nu. */
#include "lib/bessel/bessel.h"

#include <math.h>
#include <pthread.h>

enum { TERMS = 20 }; /* for 1e-17 at xi >= 25 */
static const double negligible = 1e-18;

static double coefficients[TERMS][TERMS];
static pthread_once_t coefficients_once = PTHREAD_ONCE_INIT;

/* DLMF 10.41.9, power by power. */
static void fill_coefficients(void) {
    coefficients[0][0] = 1;
    for (int k = 0; k + 1 < TERMS; k++)
        for (int j = 0; j <= k; j++) {
            double power = k + 2 * j, c = coefficients[k][j];
            coefficients[k + 1][j] += c * (power / 2 + 1 / (8 * (power + 1)));
            coefficients[k + 1][j + 1] -= c * (power / 2 + 5 / (8 * (power + 3)));
        }
}

/* Adds term k >= 1 to sums[k mod 4]. The coefficients of C_k alternate, so C_k(-|q|) bounds it. */
static void sum_terms(double q, double inverse_s, double sums[4]) {
    pthread_once(&coefficients_once, fill_coefficients);
    double power = 1;
    for (int k = 1; k < TERMS; k++) {
        double value = 0, bound = 0;
        for (int j = k; j >= 0; j--) {
            value = value * q + coefficients[k][j];
            bound = bound * -fabs(q) + coefficients[k][j];
        }
        power *= inverse_s;
        sums[k % 4] += value * power;
        if (bound * power < negligible)
            break;
    }
}

/* atanh(w) - w for w = s / nu, without cancellation. */
static long double decay_rate(long double w, long double nu_over_x) {
    if (w > 0.25L)
        return logl((1 + w) * nu_over_x) - w;
    long double sum = 0;
    for (int odd = 33; odd >= 3; odd -= 2)
        sum = (sum + 1.0L / odd) * w * w;
    return sum * w;
}

long double nufht_debye_decaying(long double nu, long double x) {
    long double s = sqrtl((nu - x) * (nu + x));
    double sums[4] = {0};
    sum_terms((double)(nu * nu / (s * s)), (double)(1 / s), sums);
    return expl(-nu * decay_rate(s / nu, nu / x)) / sqrtl(2 * NUFHT_PI_LONG * s) *
           (1.0L + sums[0] + sums[1] + sums[2] + sums[3]);
}

nufht_polar nufht_debye_oscillating(double nu, double x) {
    long double s = sqrtl(((long double)x - nu) * ((long double)x + nu)), inverse_s = 1 / s;
    long double tangent = nu * inverse_s;
    double sums[4] = {0};
    sum_terms((double)(-tangent * tangent), (double)inverse_s, sums);
    double even = sums[0] - sums[2], odd = sums[1] - sums[3];
    /* The order multiplies the error of this angle, unless the angle is small. */
    long double angle = nu * tangent < 0.25L ? atan((double)tangent) : atanl(tangent);
    long double square = 1.0L + (even * (2 + even) + odd * odd);
    return (nufht_polar){.modulus = (double)sqrtl(2 / NUFHT_PI_LONG * inverse_s * square),
                         .lag = nu * (angle - nu / (x + s)) - atan(odd / (1 + even))};
}
