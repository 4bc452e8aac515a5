#include "experiments/fig6/disk.h"

#include "experiments/harness/fail.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_CIRCLES = 8, FEWEST_ANGLES = 4, PROBE_FREQUENCIES = 1000 };

static disk_rule radial_rule(double omega_max, size_t circles) {
    disk_rule rule = {.omega_max = omega_max, .circles = circles};
    rule.radii = allocate(circles, sizeof *rule.radii);
    rule.weights = allocate(circles, sizeof *rule.weights);
    require(nufht_gauss_legendre(circles, 0, 1, rule.radii, rule.weights), "the radial rule");
    for (size_t k = 0; k < circles; k++)
        rule.weights[k] *= 2 * M_PI * rule.radii[k];
    return rule;
}

/* With t nodes, the trapezoidal rule misses the integral of exp(-i x cos(theta)) by 4 pi J_t(x) to
 * leading order. For z = x / t < 1, Kapteyn's inequality bounds |J_t| on [0, x] by
 * (z exp(s) / (1 + s))^t, where s = sqrt(1 - z^2). */
static double trapezoidal_error(size_t angles, double x) {
    double z = x / angles;
    if (z >= 1)
        return INFINITY;
    double s = sqrt(1 - z * z);
    return 4 * M_PI * pow(z * exp(s) / (1 + s), angles);
}

static void choose_angles(disk_rule *rule) {
    rule->angles = allocate(rule->circles, sizeof *rule->angles);
    for (size_t k = 0; k < rule->circles; k++) {
        size_t angles = FEWEST_ANGLES;
        while (trapezoidal_error(angles, rule->omega_max * rule->radii[k]) >= DISK_ERROR)
            angles *= 2;
        rule->nodes += rule->angles[k] = angles;
    }
}

disk_rule disk_rule_create(double omega_max, const nufht_options *options) {
    double error = NAN;
    /* omega_max / 4 nodes resolve the integrand, so beyond this limit the transform is at fault. */
    for (size_t circles = FEWEST_CIRCLES; circles <= 2 * (omega_max + FEWEST_CIRCLES);
         circles *= 2) {
        disk_rule rule = radial_rule(omega_max, circles);
        disk_result probe = disk_by_hankel(&rule, PROBE_FREQUENCIES, options, 0);
        if (probe.time.skipped)
            fail("the radial rule for omega_max = %g: %s", omega_max, probe.time.skipped);
        error = probe.error;
        if (error < DISK_ERROR) {
            choose_angles(&rule);
            return rule;
        }
        disk_rule_free(&rule);
    }
    fail("the radial rule for omega_max = %g stalls at an error of %.1e", omega_max, error);
}

void disk_rule_free(disk_rule *rule) {
    free(rule->radii);
    free(rule->weights);
    free(rule->angles);
    *rule = (disk_rule){0};
}

void disk_next_nodes(const disk_rule *rule, disk_cursor *at, size_t count, double *x, double *y,
                     double *weights) {
    for (size_t i = 0; i < count; i++) {
        size_t angles = rule->angles[at->circle];
        double theta = 2 * M_PI * at->angle / angles;
        x[i] = rule->radii[at->circle] * cos(theta);
        y[i] = rule->radii[at->circle] * sin(theta);
        weights[2 * i] = rule->weights[at->circle] / angles;
        weights[2 * i + 1] = 0;
        if (++at->angle == angles)
            *at = (disk_cursor){at->circle + 1, 0};
    }
}
