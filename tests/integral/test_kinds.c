/* Each kind of integral, of smooth functions, against closed forms. */
#include "tests/integral/common.h"

static const double OMEGA[] = {0, 1e-300, 1e-9, 1e-3, 0.1, 0.5, 1, 2, 3.5, 7, 30, 1e3};
enum { M = COUNT(OMEGA) };

TEST(hankel_integral_of_an_exponential) {
    outcome out = of_formula(NUFHT_INTEGRAL_HANKEL, 0, (formula){exponential, 0, 0, 50}, M, OMEGA,
                             with_tol(1e-10));
    CHECK(out.status == NUFHT_OK && out.report.warnings == 0 && out.report.nodes > 0);
    for (size_t j = 0; j < M; j++) {
        double exact = pow(1 + OMEGA[j] * OMEGA[j], -1.5), error = fabs(out.g[j] - exact);
        CHECK_AT_MOST(error, fmin(1e-10, 1e-4 * exact), "omega %g", OMEGA[j]);
        CHECK_AT_MOST(error, out.errors[j], "estimate at omega %g", OMEGA[j]);
    }
}

/* Gamma((d + 1) / 2) 2^d pi^((d - 1) / 2) / (1 + omega^2)^((d + 1) / 2) */
static double exponential_in(double omega, double d) {
    return tgamma((d + 1) / 2) * pow(2, d) * pow(M_PI, (d - 1) / 2) *
           pow(1 + omega * omega, -(d + 1) / 2);
}

TEST(fourier_transform_of_an_exponential) {
    CHECK_AT_MOST(fabs(exponential_in(2, 1) - 2.0 / 5), 1e-15, "one dimension");
    CHECK_AT_MOST(fabs(exponential_in(2, 3) - 8 * M_PI / 25), 1e-15, "three dimensions");
    static const double DIMENSIONS[] = {1, 2, 3, 4, 5, 10, 25};
    for (size_t i = 0; i < COUNT(DIMENSIONS); i++) {
        double d = DIMENSIONS[i], *exact = tabulate(exponential_in, d, M - 1, OMEGA);
        formula function = {exponential, 0, 0, 700};
        outcome out =
            of_formula(NUFHT_INTEGRAL_FOURIER, d, function, M - 1, OMEGA, with_tol(1e-10));
        check_outcome(out, M - 1, exact, 1e-10 * exact[0], "dimension", d);
        CHECK(out.report.warnings == 0);
    }
}

TEST(inverse_transform_undoes_the_forward_one) {
    for (int d = 1; d <= 6; d++) {
        outcome out = of_formula(NUFHT_INTEGRAL_INVERSE_FOURIER, d, (formula){gaussian, 0, 0, 12},
                                 M, OMEGA, with_tol(1e-10));
        for (size_t j = 0; j < M; j++)
            CHECK_AT_MOST(fabs(out.g[j] * pow(2 * M_PI, d / 2.0) - gaussian(OMEGA[j], 0)), 1e-10,
                          "dimension %d, omega %g", d, OMEGA[j]);
    }
}

static double unit_gaussian(double r, double scale) {
    return exp(-M_PI * r * r / (scale * scale));
}

TEST(high_dimensions_keep_their_digits_at_every_frequency) {
    enum { MANY = 1500 };
    static const double DIMENSIONS[] = {20, 51, 200, 303, 1000};
    double *omega = evenly(MANY, 0, 45), *exact = tabulate(unit_gaussian, 2 * M_PI, MANY, omega);
    for (size_t i = 0; i < COUNT(DIMENSIONS); i++) {
        outcome out = of_formula(NUFHT_INTEGRAL_FOURIER, DIMENSIONS[i],
                                 (formula){unit_gaussian, 1, 0, 20}, MANY, omega, with_tol(1e-10));
        check_outcome(out, MANY, exact, 1e-10, "dimension", DIMENSIONS[i]);
        CHECK(out.report.warnings == 0);
    }
}

/* r^nu exp(-r^2 / 2) is its own transform; for spherical ones, times sqrt(pi / 2). */
static void check_own_transform(nufht_integral_kind kind, double order, nufht_method method) {
    static const double SMALL[] = {1e-6, 1e-3, 0.05, 0.3, 1, 2};
    nufht_integral_options options = with_tol(1e-10);
    options.transform.method = method;
    outcome out =
        of_formula(kind, order, (formula){gaussian, order, 0, 25}, COUNT(SMALL), SMALL, options);
    CHECK(out.status == NUFHT_OK && out.report.warnings == 0);
    double factor = kind == NUFHT_INTEGRAL_SPHERICAL ? sqrt(M_PI / 2) : 1;
    for (size_t j = 0; j < COUNT(SMALL); j++)
        CHECK_AT_MOST(fabs(out.g[j] / (factor * gaussian(SMALL[j], order)) - 1), 2e-9,
                      "kind %d, order %g, omega %g", kind, order, SMALL[j]);
}

TEST(small_frequencies_are_accurate_in_relative_terms) {
    static const double ORDERS[] = {-0.9, -0.5, 0, 0.3, 1, 2.5, 4, 10, 40};
    for (size_t i = 0; i < COUNT(ORDERS); i++) {
        check_own_transform(NUFHT_INTEGRAL_HANKEL, ORDERS[i], NUFHT_METHOD_AUTO);
        check_own_transform(NUFHT_INTEGRAL_SPHERICAL, ORDERS[i], NUFHT_METHOD_AUTO);
    }
    for (nufht_method method = 0; nufht_method_name(method); method++)
        check_own_transform(NUFHT_INTEGRAL_HANKEL, 4, method);
}

TEST(zero_frequency_gives_the_limit) {
    double zero = 0;
    formula function = {exponential, 0, 0, 60};
    CHECK(of_formula(NUFHT_INTEGRAL_HANKEL, 0.3, function, 1, &zero, with_tol(1e-8)).g[0] == 0);
    outcome out = of_formula(NUFHT_INTEGRAL_SPHERICAL, 0, function, 1, &zero, with_tol(1e-13));
    CHECK_AT_MOST(fabs(out.g[0] - 2), 2e-13, "j_0");
}

TEST(negative_orders_and_frequencies_follow_parity) {
    double omega[] = {-1.5, 1.5}, value = gaussian(1.5, 3);
    formula function = {gaussian, 3, 0, 15};
    check_outcome(of_formula(NUFHT_INTEGRAL_HANKEL, 3, function, 2, omega, with_tol(1e-10)), 2,
                  (double[]){-value, value}, 1e-10, "order", 3);
    check_outcome(of_formula(NUFHT_INTEGRAL_HANKEL, -3, function, 2, omega, with_tol(1e-10)), 2,
                  (double[]){value, -value}, 1e-10, "order", -3);
    outcome out = of_formula(NUFHT_INTEGRAL_FOURIER, 3, function, 2, omega, with_tol(1e-10));
    CHECK(out.status == NUFHT_OK && out.g[0] == out.g[1] && out.g[0] != 0);
}

TEST(one_frequency_alone_is_the_same_as_among_ten_thousand) {
    enum { MANY = 10000 };
    double *omega = logarithmically(MANY, 1e-3, 300), *r = logarithmically(300, 1e-5, 40);
    double *f = tabulate(exponential, 0, 300, r);
    formula function = {exponential, 0, 0, 40};
    nufht_integral_options options = with_tol(1e-9);
    outcome all = of_formula(NUFHT_INTEGRAL_HANKEL, 0, function, MANY, omega, options);
    outcome sampled = of_samples(NUFHT_INTEGRAL_HANKEL, 0, 300, r, f, MANY, omega, options);
    CHECK(all.status == NUFHT_OK && sampled.status == NUFHT_OK);
    for (size_t j = 0; j < MANY; j += 1111) {
        outcome one = of_formula(NUFHT_INTEGRAL_HANKEL, 0, function, 1, omega + j, options);
        CHECK_AT_MOST(fabs(one.g[0] - all.g[j]), 1e-9, "function, omega %g", omega[j]);
        one = of_samples(NUFHT_INTEGRAL_HANKEL, 0, 300, r, f, 1, omega + j, options);
        CHECK_AT_MOST(fabs(one.g[0] - sampled.g[j]), 1e-9, "samples, omega %g", omega[j]);
    }
}

TEST(random_orders_scales_and_tolerances_meet_the_tolerance) {
    for (int trial = 0; trial < 40; trial++) {
        double tol = pow(10, random_uniform(-12, -2)), scale = pow(10, random_uniform(-20, 20));
        double d = 1 + random_below(12), omega[20];
        for (size_t j = 0; j < COUNT(omega); j++)
            omega[j] = pow(10, random_uniform(-4, 1.5)) / scale;
        formula function = {unit_gaussian, scale, 0, scale * random_uniform(5, 500)};
        outcome out = of_formula(NUFHT_INTEGRAL_FOURIER, d, function, 20, omega, with_tol(tol));
        double *exact = tabulate(unit_gaussian, 2 * M_PI / scale, COUNT(omega), omega);
        for (size_t j = 0; j < COUNT(omega); j++)
            exact[j] *= pow(scale, d);
        check_outcome(out, COUNT(omega), exact, tol * pow(scale, d), "trial", trial);
    }
}
