#include "lib/bessel/bessel.h"

#include "lib/status.h"

#include <math.h>
#include <stdbool.h>

/* Debye's expansions hold once this much exponent or phase lies between x and nu. */
static const double debye_distance = 27;

/* J_nu(nu sech a) <= exp(-nu (a - tanh a)), and a = t + cbrt(3 t) has a - tanh a >= t. */
double nufht_bessel_decayed_below(double nu, double exponent) {
    double t = exponent / nu;
    return nu / cosh(t + cbrt(3 * t));
}

nufht_bessel_edges nufht_bessel_edges_of(double nu) {
    double series = fmax(2, 2 * sqrt(nu + 1)), d = debye_distance;
    /* At x = nu + y the phase is y for low orders and sqrt(8 y^3 / (9 nu)) for high ones. */
    return (nufht_bessel_edges){.series = series,
                                .decaying = nu > d ? fmax(series, nufht_bessel_decayed_below(nu, d))
                                                   : series,
                                .turning = nu + cbrt(d * d * (d + 9. / 8 * fabs(nu)))};
}

void nufht_bessel_init(nufht_bessel *bessel, double nu) {
    int sign;
    bessel->nu = nu;
    bessel->edges = nufht_bessel_edges_of(nu);
    bessel->log_gamma = lgammal_r(nu + 1.0L, &sign);
    bessel->anchor_count = 0;
}

long double nufht_bessel_leading_term(const nufht_bessel *bessel, long double x) {
    if (bessel->nu == 0 || x == 0)
        return bessel->nu < 0 ? INFINITY : bessel->nu == 0;
    return expl(bessel->nu * logl(x / 2) - bessel->log_gamma);
}

/* J_nu(x) over its leading term. */
static long double power_series(long double nu, long double x) {
    long double sum = 1, term = 1;
    for (int k = 1; fabsl(term) > 1e-20L; k++) {
        term *= -x * x / (4 * k * (nu + k));
        sum += term;
    }
    return sum;
}

/* J' = (nu / x) J_nu - J_(nu+1), where the regime below ends. */
static void start_anchors(nufht_bessel *bessel) {
    long double nu = bessel->nu, x = bessel->edges.decaying, next;
    if (x > bessel->edges.series) {
        bessel->value = nufht_debye_decaying(nu, x);
        next = nufht_debye_decaying(nu + 1, x);
    } else {
        long double leading = nufht_bessel_leading_term(bessel, x);
        bessel->value = leading * power_series(nu, x);
        next = leading * x / (2 * (nu + 1)) * power_series(nu + 1, x);
    }
    bessel->slope = nu / x * bessel->value - next;
    bessel->reached = bessel->edges.decaying;
}

static double near_turning_point(nufht_bessel *bessel, double x) {
    if (bessel->anchor_count == 0)
        start_anchors(bessel);
    while (bessel->anchor_count == 0 || bessel->reached < x)
        nufht_lay_anchor(bessel);
    const nufht_anchor *anchor = bessel->anchors;
    while (anchor->centre + anchor->radius < x)
        anchor++;
    return nufht_anchor_at(anchor, x);
}

/* x has a cosine of its own, so that libm reduces it exactly however large it is. */
static double oscillating(double nu, double x) {
    if (isinf(x))
        return 0;
    nufht_polar polar = nufht_debye_oscillating(nu, x);
    long double turns = polar.lag / (2 * NUFHT_PI_LONG) - (nu / 4 - floor(nu / 4 + 0.5)) - 0.125L;
    double rest = (double)((turns - rint((double)turns)) * (2 * NUFHT_PI_LONG));
    return polar.modulus * (cos(x) * cos(rest) - sin(x) * sin(rest));
}

long double nufht_bessel_at(nufht_bessel *bessel, long double x) {
    if (x <= bessel->edges.series)
        return nufht_bessel_leading_term(bessel, x) * power_series(bessel->nu, x);
    if (x <= bessel->edges.decaying)
        return nufht_debye_decaying(bessel->nu, x);
    if (x <= bessel->edges.turning)
        return near_turning_point(bessel, (double)x);
    return oscillating(bessel->nu, (double)x);
}

static nufht_status check_arguments(double nu, size_t n, const double *x) {
    double lowest = INFINITY;
    for (size_t k = 0; k < n; k++) {
        if (!isfinite(x[k]))
            return NUFHT_ERROR_POINT_NOT_FINITE;
        lowest = x[k] < lowest ? x[k] : lowest;
    }
    return nufht_check_lowest_point(nu, lowest);
}

nufht_status nufht_bessel_j(double nu, size_t n, const double *x, double *values) {
    nufht_status status = nufht_check_arrays(n, x, values);
    if (status == NUFHT_OK)
        status = nufht_check_order(nu);
    if (status == NUFHT_OK)
        status = check_arguments(nu, n, x);
    if (status != NUFHT_OK)
        return status;
    bool reflected = nu <= -1, odd = fabs(fmod(nu, 2)) == 1;
    nufht_bessel bessel;
    nufht_bessel_init(&bessel, reflected ? -nu : nu);
    for (size_t k = 0; k < n; k++) {
        double value = (double)nufht_bessel_at(&bessel, fabs(x[k]));
        values[k] = odd && reflected != (x[k] < 0) ? -value : value;
    }
    return NUFHT_OK;
}
