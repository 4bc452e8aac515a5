#include "lib/nufht.h"
#include "tests/bessel/orders.h"
#include "tests/support/reference.h"

#include <float.h>

static double *zeros_of(double nu, size_t n) {
    double *zeros = test_doubles(n);
    CHECK(nufht_bessel_zeros(nu, n, zeros) == NUFHT_OK);
    return zeros;
}

/* J_nu starts positive, so it falls through zero k for even k, within an ulp either way. */
static void check_zero(double nu, size_t k, double zero, bool by_arb) {
    for (int side = -1; side <= 1; side += 2) {
        double factor = 1 + side * DBL_EPSILON;
        long double value = by_arb ? reference_bessel_j(nu, zero, factor)
                                   : reference_fast_bessel_j(nu, zero, factor);
        check_that(value * side * (k % 2 ? 1 : -1) > 0, __FILE__, __LINE__,
                   "zero %zu of order %.17g is not at %.17g", k, nu, zero);
    }
}

/* By Sturm's comparison, gaps shrink towards pi for |nu| > 1/2 and grow towards it otherwise, and
 * only slowly. A skipped or repeated zero breaks that. */
static void check_gaps(double nu, size_t n, const double *zeros) {
    size_t wrong = 0;
    for (size_t k = 2; k < n; k++) {
        double gap = zeros[k] - zeros[k - 1], before = zeros[k - 1] - zeros[k - 2];
        double growth = fabs(nu) > 0.5 ? before - gap : gap - before;
        wrong += !(growth >= -4 * DBL_EPSILON * zeros[k] && growth < 0.25 * gap);
    }
    CHECK_AT_MOST(wrong, 0, "gaps of order %.17g", nu);
    /* The first zero is below nu + 1.86 nu^(1/3) + 2.5, and the second is not. */
    CHECK_AT_MOST(zeros[0], nu + 1.86 * cbrt(fmax(nu, 0)) + 2.5, "first zero of order %g", nu);
}

TEST(zeros_are_within_an_ulp) {
    enum { N = 100000 };
    for (size_t i = 0; i < COUNT(test_orders); i++) {
        double nu = test_orders[i], *zeros = zeros_of(nu, N);
        for (size_t k = 0; k < N; k += 1 + k / 12)
            check_zero(nu, k, zeros[k], nu < 500);
        check_gaps(nu, N, zeros);
    }
}

TEST(no_order_skips_or_repeats_a_zero) {
    enum { N = 40 };
    for (int trial = 0; trial < 1500; trial++) {
        double nu = trial < 500 ? trial : log_uniform(1e-3, trial < 1450 ? 1e4 : 1e6) - 1;
        double *zeros = zeros_of(nu, N);
        size_t k = random_below(N / 2);
        check_zero(nu, k, zeros[k], false);
        check_gaps(nu, N, zeros);
    }
}

TEST(ten_million_zeros_of_order_one_half_are_multiples_of_pi) {
    enum { N = 10000000 };
    double *zeros = zeros_of(0.5, N);
    size_t wrong = 0;
    for (size_t k = 0; k < N; k++)
        wrong += !(fabsl(zeros[k] - (k + 1) * 3.14159265358979323846L) <= DBL_EPSILON * zeros[k]);
    CHECK(wrong == 0);
}

TEST(known_zeros) {
    double *zeros = zeros_of(1200, 2);
    CHECK_AT_MOST(fabs(zeros[0] - 1219.81758084), 1e-8, "first zero of order 1200");
    CHECK_AT_MOST(fabs(zeros[1] - 1234.77622746), 1e-8, "second zero of order 1200");
    CHECK(largest_error(30, zeros_of(-7, 30), zeros_of(7, 30)) == 0);
    CHECK(largest_error(30, zeros_of(-1, 30), zeros_of(1, 30)) == 0);
    double nearly_singular = nextafter(-1, 0);
    check_zero(nearly_singular, 0, zeros_of(nearly_singular, 1)[0], true);
}

TEST(bad_input_gets_its_status_and_writes_nothing) {
    double zero = 7;
    const double orders[] = {-1.5, NAN, 1e6 + 1, INFINITY};
    for (size_t i = 0; i < COUNT(orders); i++)
        CHECK(nufht_bessel_zeros(orders[i], 1, &zero) == NUFHT_ERROR_BAD_ORDER);
    CHECK(nufht_bessel_zeros(0, 1, NULL) == NUFHT_ERROR_NULL_POINTER);
    CHECK(nufht_bessel_zeros(0, 0, NULL) == NUFHT_OK);
    CHECK(zero == 7);
}
