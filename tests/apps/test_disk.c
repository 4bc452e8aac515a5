#include "experiments/fig6/disk.h"
#include "tests/support/check.h"

#include <math.h>

static nufht_options options_with(size_t max_bytes) {
    nufht_options options = nufht_default_options();
    options.tol = DISK_TOL;
    options.max_bytes = max_bytes;
    return options;
}

TEST(both_rules_reach_the_error_and_half_the_circles_do_not) {
    nufht_options options = options_with(100000000);
    disk_rule rule = disk_rule_create(200, &options), coarse = disk_rule_create(100, &options);
    CHECK_AT_MOST(disk_by_hankel(&rule, 777, &options, 0).error, 1e-12, "one dimension");
    disk_result plane = disk_by_nufft(&rule, 777, &options, 0);
    CHECK(!plane.time.skipped && plane.chunks == 1);
    CHECK_AT_MOST(plane.error, 1e-12, "two dimensions");
    CHECK(2 * coarse.circles == rule.circles);
    coarse.omega_max = rule.omega_max;
    CHECK(disk_by_hankel(&coarse, 777, &options, 0).error > 1e-12);
    disk_rule_free(&rule);
    disk_rule_free(&coarse);
}

TEST(nodes_that_do_not_fit_go_in_chunks) {
    nufht_options roomy = options_with(100000000), tight = options_with(8000000);
    disk_rule rule = disk_rule_create(512, &roomy);
    disk_result result = disk_by_nufft(&rule, 100, &tight, 0);
    CHECK(!result.time.skipped && result.chunks > 1);
    CHECK_AT_MOST(result.error, 1e-12, "in %zu chunks", result.chunks);
    CHECK(disk_by_nufft(&rule, 1000000, &tight, 0).time.skipped);
    CHECK(disk_by_hankel(&rule, 1000000, &tight, 0).time.skipped);
    disk_rule_free(&rule);
}

/* Rounding them about the middle of the range would cost 1e-13 here, and 2e-12 at 2^15. */
TEST(small_frequencies_keep_their_digits_in_two_dimensions) {
    nufht_options options = options_with(1000000000);
    disk_rule rule = disk_rule_create(2000, &options);
    CHECK_AT_MOST(disk_by_nufft(&rule, 50000, &options, 0).error, 5e-14, "omega_max = 2000");
    disk_rule_free(&rule);
}
