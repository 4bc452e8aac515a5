/* What the tests of this folder share: orders, arguments in every regime, and the scale of J. */
#ifndef TESTS_BESSEL_ORDERS_H
#define TESTS_BESSEL_ORDERS_H

#include "tests/support/check.h"

#include <math.h>

static const double test_orders[] = {
    -0.999999, -0.9, -0.5, -1e-9, 0,  0.3,  0.5, 1,   1.7,   2,    2.5,    5,   7.3,      10,
    13,        20,   27.5, 40,    51, 64.2, 100, 231, 340.5, 1000, 1000.5, 1e4, 123456.7, 1e6};

static inline double log_uniform(double low, double high) {
    return exp(random_uniform(log(low), log(high)));
}

static inline double random_argument(double nu) {
    double size = fabs(nu) + 1;
    switch (random_below(6)) {
    case 0:
        return log_uniform(1e-6, 4 * sqrt(size));
    case 1:
        return random_uniform(0, size + 40);
    case 2:
        return fabs(nu + cbrt(size) * random_uniform(-15, 15));
    case 3:
        return fabs(nu + cbrt(size) * random_uniform(-100, 100));
    case 4:
        return size * log_uniform(1, 40);
    default:
        return size * log_uniform(10, 1e8);
    }
}

/* The size of J itself before it oscillates, and then its envelope; never below 1e-290. */
static inline double bessel_scale(double nu, double x, double value) {
    double s = hypot(sqrt(fabs(x - nu)) * sqrt(fabs(x + nu)), pow(fabs(nu) + 1, 2. / 3));
    double envelope = sqrt(M_2_PI / s);
    return fmax(fabs(value), x > fmax(nu, sqrt(nu + 1)) ? envelope : 1e-290);
}

#endif
