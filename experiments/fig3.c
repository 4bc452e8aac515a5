/* Figure 3: time against each of n, m and p on equispaced points, the other two held fixed. */
#include "experiments/harness/compare.h"
#include "experiments/harness/points.h"

#include <math.h>

/* The paper has ten log-spaced values of each; the smaller scales take the first few. */
enum { STEPS = 10, BASE_SIZE = 1000 };
static const double TOL = 1e-8, LARGEST_SIZE = 1e8, BASE_P = 1e5, LARGEST_P = 1e9;
static const struct {
    int size_steps, direct_steps, p_steps;
} REACH[SCALE_COUNT] = {{4, 3, 3}, {8, 6, 8}, {STEPS, 7, STEPS}};

static void compare(comparison where, const char *varied, double n, double m, double p,
                    bool with_direct) {
    problem task = {.points = "equispaced", .n = lround(n), .m = lround(m), .p = p};
    where.varied = varied;
    compare_methods(&where, &task, TOL, FAST_METHODS | (with_direct ? WITH_DIRECT : 0));
    problem_free(&task);
}

int main(int argc, char **argv) {
    settings run = settings_parse_only(argc, argv);
    study *s = study_open(&run, "fig3-scaling");
    comparison where = {.run = &run,
                        .cases = s,
                        .rows = study_table(s, "fig3-scaling", "varied," MEASUREMENT_COLUMNS)};
    double sizes[STEPS], products[STEPS];
    fill_log_spaced(STEPS, BASE_SIZE, LARGEST_SIZE, sizes);
    fill_log_spaced(STEPS, BASE_P, LARGEST_P, products);

    for (int i = 0; i < REACH[run.scale].size_steps; i++)
        compare(where, "n", sizes[i], BASE_SIZE, BASE_P, i < REACH[run.scale].direct_steps);
    for (int i = 0; i < REACH[run.scale].size_steps; i++)
        compare(where, "m", BASE_SIZE, sizes[i], BASE_P, i < REACH[run.scale].direct_steps);
    for (int i = 0; i < REACH[run.scale].p_steps; i++)
        compare(where, "p", BASE_SIZE, BASE_SIZE, products[i], true);
    study_finish(s);
    return 0;
}
