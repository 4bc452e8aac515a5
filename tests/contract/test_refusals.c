/* Input that every method must refuse, with the same status and with the output untouched. */
#include "lib/nufht.h"
#include "tests/support/check.h"

#include <math.h>

enum { N = 300 };

static nufht_options options_for(nufht_method method) {
    nufht_options options = nufht_default_options();
    options.method = method;
    return options;
}

static double *ramp(void) {
    double *values = test_doubles(N);
    for (size_t i = 0; i < N; i++)
        values[i] = 1 + 0.1 * i;
    return values;
}

TEST(a_value_that_is_not_finite_has_its_status_wherever_it_stands) {
    static const double bad[] = {NAN, INFINITY, -INFINITY};
    for (nufht_method method = 0; nufht_method_name(method); method++) {
        nufht_options options = options_for(method);
        for (size_t trial = 0; trial < 90; trial++) {
            double *arrays[] = {ramp(), ramp(), ramp()}, *g = ramp();
            size_t array = trial % 3, at = trial < 9 ? 0 : trial < 18 ? N - 1 : random_below(N);
            arrays[array][at] = bad[trial / 3 % 3];
            CHECK(nufht_transform(2, N, arrays[0], arrays[2], N, arrays[1], g, &options) ==
                  (array == 2 ? NUFHT_ERROR_COEFFICIENT_NOT_FINITE : NUFHT_ERROR_POINT_NOT_FINITE));
            CHECK(largest_error(N, g, ramp()) == 0);
        }
    }
}

TEST(an_entry_that_overflows_is_refused_and_a_huge_one_is_right) {
    for (nufht_method method = 0; nufht_method_name(method); method++) {
        nufht_options options = options_for(method);
        double *points = ramp(), *c = ramp(), *g = ramp();
        if (method == NUFHT_METHOD_SUBDIVISION)
            continue;
        points[0] = 1e-320;
        c[0] = 0;
        CHECK(nufht_transform(-0.5, N, points, c, N, points, g, &options) ==
              NUFHT_ERROR_ENTRY_OVERFLOW);
        CHECK(largest_error(N, g, ramp()) == 0);
        points[0] = 1e-300;
        c[0] = 1;
        CHECK(nufht_transform(-0.5, N, points, c, N, points, g, &options) == NUFHT_OK);
        CHECK_AT_MOST(fabs(g[0] / (sqrt(M_2_PI) * 1e300) - 1), 1e-13, "method %d", method);
    }
}

TEST(sizes_that_overflow_are_refused_before_anything_is_read) {
    static const size_t sizes[] = {SIZE_MAX, SIZE_MAX / 2, SIZE_MAX / 8 + 1, SIZE_MAX / 16 + 2};
    double *x = ramp(), *g = ramp();
    for (nufht_method method = 0; nufht_method_name(method); method++) {
        nufht_options options = options_for(method);
        nufht_plan *plan;
        if (!CHECK(nufht_plan_create(&plan, 0, N, x, N, x, &options) == NUFHT_OK))
            continue;
        for (size_t i = 0; i < COUNT(sizes); i++) {
            CHECK(nufht_transform(0, sizes[i], x, x, N, x, g, &options) == NUFHT_ERROR_TOO_LARGE);
            CHECK(nufht_transform_complex(0, 1, x, x, sizes[i], x, g, &options) ==
                  NUFHT_ERROR_TOO_LARGE);
            CHECK(nufht_execute(plan, sizes[i], x, g) == NUFHT_ERROR_TOO_LARGE);
            CHECK(nufht_execute_transposed_complex(plan, sizes[i], x, g) == NUFHT_ERROR_TOO_LARGE);
        }
        nufht_plan_destroy(plan);
    }
    CHECK(largest_error(N, g, x) == 0);
}
