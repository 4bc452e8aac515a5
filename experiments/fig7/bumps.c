#include "experiments/fig7/bumps.h"

#include <math.h>

/* Beyond this exponent a bump is below 1e-21 of its height. */
static const double FAR = 50;

/* Each bump times (constant + slope * its exponent). */
static double weighted_sum(const bumps *b, double x, double y, double constant, double slope) {
    double sum = 0, scale = 1 / (2 * b->width * b->width);
    for (size_t i = 0; i < b->count; i++) {
        double dx = x - b->each[i].x, dy = y - b->each[i].y, exponent = (dx * dx + dy * dy) * scale;
        if (exponent < FAR)
            sum += b->each[i].height * (constant + slope * exponent) * exp(-exponent);
    }
    return sum;
}

double bumps_sum(double x, double y, const void *context) {
    return weighted_sum(context, x, y, 1, 0);
}

double bumps_tapered(double x, double y, const void *context) {
    double s = x * x + y * y;
    return 100 * (1 - s) * (1 + (2 * s - s * s) / 11) / (1 + s) * bumps_sum(x, y, context);
}

double bumps_helmholtz(double x, double y, const void *context) {
    const bumps *b = context;
    double curvature = 2 / (b->width * b->width);
    return weighted_sum(b, x, y, b->kappa * b->kappa - curvature, curvature);
}
