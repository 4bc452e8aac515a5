/* Identities that hold at a million points, where no reference reaches. */
#include "tests/contract/problems.h"
#include "tests/support/check.h"
#include "tests/support/reference.h"

#include <math.h>
#include <stdio.h>

static problem large_problem(distribution kind, double nu) {
    size_t n = test_is_brief() ? 50000 : 1000000;
    return make_problem(kind, nu, n, n);
}

static double dot(size_t n, const double *a, const double *b) {
    long double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += (long double)a[i] * b[i];
    return (double)sum;
}

/* Runs g = A c and back = A^T y on one plan. Returns the contract's bound, or NaN on failure. */
static double both_ways(const problem *p, nufht_method method, const double *c, double *g,
                        const double *y, double *back) {
    nufht_options options = nufht_default_options();
    options.method = method;
    nufht_plan *plan;
    bool done = nufht_plan_create(&plan, p->nu, p->n, p->r, p->m, p->omega, &options) == NUFHT_OK &&
                nufht_execute(plan, 1, c, g) == NUFHT_OK &&
                nufht_execute_transposed(plan, 1, y, back) == NUFHT_OK;
    nufht_plan_destroy(plan);
    return done ? contract_bound(p, &options) : NAN;
}

/* y . A c = A^T y . c. A random vector of unit entries picks from an error e a Gaussian of
 * deviation |e|, so the sides differ by far less than the bound |y| |e| of Cauchy and Schwarz. */
static void check_adjoint(nufht_method method, distribution kind, double nu) {
    problem p = large_problem(kind, nu);
    double *c = random_normals(p.n), *y = random_normals(p.n);
    double *g = test_doubles(p.n), *back = test_doubles(p.n);
    double bound = both_ways(&p, method, c, g, y, back);
    double deviation = bound * (sqrt(dot(p.n, g, g)) + sqrt(dot(p.n, back, back)));
    CHECK_AT_MOST(fabs(dot(p.n, y, g) - dot(p.n, back, c)) / deviation, 4, "%s, %s, nu %g",
                  nufht_method_name(method), p.name, nu);
}

TEST(subdivision_is_its_own_adjoint) {
    check_adjoint(NUFHT_METHOD_SUBDIVISION, LOG_SPACED, 1);
}

TEST(mellin_is_its_own_adjoint) {
    check_adjoint(NUFHT_METHOD_MELLIN, LOG_SPACED, 0.3);
    check_adjoint(NUFHT_METHOD_MELLIN, GAUSS_LEGENDRE, 1000);
}

TEST(auto_is_its_own_adjoint) {
    check_adjoint(NUFHT_METHOD_AUTO, SHUFFLED, -7);
    check_adjoint(NUFHT_METHOD_AUTO, NARROW, 2.5);
}

/* With w_k = sqrt(2 / j_(n+1)) / |J_(nu+1)(j_k)|, the matrix W A W on Fourier-Bessel points is its
 * own inverse, up to an error that falls like n^-3 (Fisk Johnson's discrete Hankel transform). */
static void check_round_trip(nufht_method method, double nu) {
    problem p = large_problem(FOURIER_BESSEL, nu);
    double *weights = test_doubles(p.n), *start = random_normals(p.n), *values = test_doubles(p.n);
    for (size_t k = 0; k < p.n; k++) {
        weights[k] = sqrt(2 * p.r[0] / p.omega[0]) /
                     fabs((double)reference_fast_bessel_j(nu + 1, p.omega[k], 1));
        values[k] = start[k];
    }
    nufht_options options = nufht_default_options();
    options.method = method;
    for (int leg = 0; leg < 2; leg++) {
        for (size_t k = 0; k < p.n; k++)
            values[k] *= weights[k];
        CHECK(nufht_transform(nu, p.n, p.r, values, p.n, p.omega, values, &options) == NUFHT_OK);
        for (size_t k = 0; k < p.n; k++)
            values[k] *= weights[k];
    }
    double error = relative_error(p.n, values, start);
    printf("# %s, nu %g: round trip error %.2g\n", nufht_method_name(method), nu, error);
    CHECK_AT_MOST(error, 2 * contract_bound(&p, &options), "%s, nu %g", nufht_method_name(method),
                  nu);
}

TEST(subdivision_makes_the_round_trip) {
    check_round_trip(NUFHT_METHOD_SUBDIVISION, 0);
}

TEST(mellin_makes_the_round_trip) {
    check_round_trip(NUFHT_METHOD_MELLIN, 2.5);
}

TEST(auto_makes_the_round_trip) {
    check_round_trip(NUFHT_METHOD_AUTO, 100);
}
