/* Figure 4: time against n = m where p grows like n, by point set, order and tolerance. */
#include "experiments/harness/compare.h"

static const double BASE_TOL = 1e-8, OTHER_TOLS[] = {1e-4, 1e-12, 1e-15};
static const double OTHER_ORDERS[] = {10, 20, 50, 100};
enum { SMALLEST_N = 1 << 8 };
static const struct {
    size_t fast, direct;
} LARGEST_N[SCALE_COUNT] = {{1 << 12, 1 << 12}, {1 << 20, 1 << 16}, {1 << 20, 1 << 16}};

static void compare_tolerances(const comparison *where, size_t n) {
    problem task = {.points = "fourier-bessel", .n = n, .m = n};
    bool with_direct = n <= LARGEST_N[where->run->scale].direct;
    compare_methods(where, &task, BASE_TOL, FAST_METHODS | (with_direct ? WITH_DIRECT : 0));
    for (size_t i = 0; i < LENGTH(OTHER_TOLS); i++)
        compare_methods(where, &task, OTHER_TOLS[i], FAST_METHODS);
    problem_free(&task);
}

static void compare(const comparison *where, const char *points, double order, size_t n) {
    problem task = {.points = points, .order = order, .n = n, .m = n};
    compare_methods(where, &task, BASE_TOL, FAST_METHODS);
    problem_free(&task);
}

int main(int argc, char **argv) {
    settings run = settings_parse_only(argc, argv);
    study *s = study_open(&run, "fig4-cases");
    comparison where = {
        .run = &run, .cases = s, .rows = study_table(s, "fig4-cases", MEASUREMENT_COLUMNS)};
    for (size_t n = SMALLEST_N; n <= LARGEST_N[run.scale].fast; n *= 4) {
        compare_tolerances(&where, n);
        compare(&where, "log-spaced", 0, n);
        for (size_t i = 0; i < LENGTH(OTHER_ORDERS); i++)
            compare(&where, "fourier-bessel", OTHER_ORDERS[i], n);
    }
    study_finish(s);
    return 0;
}
