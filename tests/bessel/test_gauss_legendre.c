#include "lib/nufht.h"
#include "tests/support/arb.h"
#include "tests/support/check.h"

#include <float.h>
#include <math.h>

typedef struct {
    size_t n;
    double *nodes, *weights;
} rule;

static rule rule_on(size_t n, double a, double b) {
    rule result = {n, test_doubles(n), test_doubles(n)};
    CHECK(nufht_gauss_legendre(n, a, b, result.nodes, result.weights) == NUFHT_OK);
    return result;
}

static void check_close(double got, double want, const char *what, size_t k, size_t n) {
    CHECK_AT_MOST(fabs(got - want), 2 * DBL_EPSILON * fabs(want), "%s %zu of %zu", what, k, n);
}

/* Node k of a rule on [0, 2] or [-1, 1], relative to its own size. */
static void check_node(rule quadrature, int centre, size_t k) {
    arb_t x, weight;
    arb_init(x), arb_init(weight);
    arb_hypgeom_legendre_p_ui_root(x, weight, quadrature.n, quadrature.n - 1 - k, 128);
    arb_add_si(x, x, centre, 128);
    check_close(quadrature.nodes[k], arb_to_double(x), "node", k, quadrature.n);
    check_close(quadrature.weights[k], arb_to_double(weight), "weight", k, quadrature.n);
    arb_clear(x), arb_clear(weight);
}

TEST(small_rules_match_arb_at_every_node) {
    for (size_t n = 1; n <= 300; n += n < 70 ? 1 : 23)
        for (int centre = 0; centre <= 1; centre++) {
            rule quadrature = rule_on(n, centre - 1, centre + 1);
            for (size_t k = 0; k < n; k++)
                check_node(quadrature, centre, k);
        }
}

TEST(large_rules_match_arb_at_the_ends_the_middle_and_between) {
    const size_t sizes[] = {2048, 32769, 1000001, 10000000};
    for (size_t i = 0; i < (test_is_brief() ? 2 : COUNT(sizes)); i++) {
        size_t n = sizes[i];
        int centre = i % 2;
        rule quadrature = rule_on(n, centre - 1, centre + 1);
        for (size_t k = 0; k < n / 2; k += k < 12 ? 1 : n < 100000 ? k / 8 : 2 * k) {
            check_node(quadrature, centre, k);
            check_node(quadrature, centre, n / 2 + k);
        }
        size_t out_of_order = 0;
        for (size_t k = 1; k < n; k++)
            out_of_order += !(quadrature.nodes[k] > quadrature.nodes[k - 1]);
        CHECK(out_of_order == 0);
    }
}

TEST(an_oscillating_integral_on_a_general_interval) {
    rule quadrature = rule_on(5000, -3, 0.25);
    long double sum = 0;
    for (size_t k = 0; k < quadrature.n; k++)
        sum += quadrature.weights[k] * cosl(100.0L * quadrature.nodes[k]);
    CHECK_AT_MOST(fabs((double)sum - (sin(25) + sin(300)) / 100), 2e-15, "cos(100 x)");
}

TEST(bad_input_gets_its_status_and_writes_nothing) {
    double node = 7, weight = 7;
    const double ends[][2] = {{1, 0}, {1, 1}, {0, INFINITY}, {NAN, 1}, {-DBL_MAX, DBL_MAX}};
    for (size_t i = 0; i < COUNT(ends); i++)
        CHECK(nufht_gauss_legendre(1, ends[i][0], ends[i][1], &node, &weight) ==
              NUFHT_ERROR_BAD_INTERVAL);
    CHECK(nufht_gauss_legendre(1, 0, 1, &node, NULL) == NUFHT_ERROR_NULL_POINTER);
    CHECK(nufht_gauss_legendre(0, 0, 1, NULL, NULL) == NUFHT_OK);
    CHECK(node == 7 && weight == 7);
}
