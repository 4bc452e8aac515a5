#include "lib/integral/panels.h"

#include <float.h>
#include <math.h>

static const size_t RULE_SIZES[NUFHT_PANEL_RULES] = {3, 4, 6, 8, 12, 16, 24, 32, 48, 64};

/* Powers and logarithms of r are singular at 0. On panels that end within twice their start, they
 * converge no slower than a frequency of this over r. */
enum { SINGULARITY_GROWTH = 8 };
static const double LARGEST_RATIO = 2.01; /* the slack keeps rounding from cutting off slivers */

/* An n-point rule integrates the polynomial times k = 2 n - degree Chebyshev terms of exp(i z t),
 * and the next is at most (z / 2)^k / k!. Returns the z at which that is the accuracy. */
static double reach_of(size_t n, int degree, double accuracy) {
    int terms = 2 * (int)n - degree;
    return terms > 0 ? 2 * pow(accuracy * tgamma(terms + 1), 1.0 / terms) : -1;
}

nufht_status nufht_panels_start(nufht_panels *panels, const nufht_integral *integral,
                                const nufht_integrand *integrand) {
    const nufht_radial_kernel *kernel = &integral->kernel;
    double power = kernel->s + kernel->e, length = integrand->b - integrand->a;
    *panels = (nufht_panels){
        .integrand = integrand,
        .omega_max = integral->omega_max,
        .taper_start = integrand->b - integral->options.taper * length,
        .growth = SINGULARITY_GROWTH + kernel->s + fabs(nufht_resolved_power(kernel)),
        .first_share = power == floor(power) ? 1 : pow(integrand->accuracy, 1 / (power + 1)),
        .run.high = integrand->edges[0]};
    for (int i = 0; i < NUFHT_PANEL_RULES; i++) {
        nufht_panel_rule *rule = panels->rules + i;
        rule->n = RULE_SIZES[i];
        rule->reach = reach_of(rule->n, integrand->degree, integrand->accuracy);
        nufht_status status = nufht_gauss_legendre(rule->n, 0, 1, rule->nodes, rule->weights);
        if (status)
            return status;
    }
    return NUFHT_OK;
}

/* Moves to the next run; false at the end. */
static bool advance(const nufht_panels *panels, nufht_panel_run *run) {
    const nufht_integrand *integrand = panels->integrand;
    double low = run->high;
    while (run->piece < integrand->pieces && low >= integrand->edges[run->piece + 1])
        run->piece++;
    if (run->piece == integrand->pieces)
        return false;
    double high = integrand->edges[run->piece + 1], bandwidth = panels->omega_max;
    if (low >= panels->taper_start)
        bandwidth += M_PI / (integrand->b - panels->taper_start);
    else if (high > panels->taper_start)
        high = panels->taper_start;
    if (low == 0)
        high = fmax(high * panels->first_share, fmin(high, DBL_MIN / DBL_EPSILON));
    else if (high > LARGEST_RATIO * low)
        high = 2 * low;

    double half = (high - low) / 2;
    double half_phase = half * bandwidth + half / (low + half) * panels->growth;
    double reach = panels->rules[NUFHT_PANEL_RULES - 1].reach;
    *run = (nufht_panel_run){run->piece, low, high, 1, 0};
    if (half_phase > reach) {
        run->panels = ceil(half_phase / reach);
        half_phase /= run->panels;
    }
    while (run->rule < NUFHT_PANEL_RULES - 1 && panels->rules[run->rule].reach < half_phase)
        run->rule++;
    return true;
}

double nufht_panels_count(const nufht_panels *panels, double limit) {
    double nodes = 0;
    for (nufht_panel_run run = panels->run; nodes <= limit && advance(panels, &run);)
        nodes += run.panels * panels->rules[run.rule].n;
    return nodes;
}

double nufht_taper(const nufht_panels *panels, double r) {
    if (r <= panels->taper_start)
        return 1;
    double b = panels->integrand->b, root = sin(M_PI_2 * (b - r) / (b - panels->taper_start));
    return root * root;
}

size_t nufht_panels_next(nufht_panels *panels, size_t room, double *r, double *weights) {
    nufht_panel_run *run = &panels->run;
    /* Rounding must not put a node on an end, where f may be infinite. */
    double lowest = nextafter(panels->integrand->a, INFINITY);
    double highest = fmax(lowest, nextafter(panels->integrand->b, 0));
    size_t n = 0;
    for (;;) {
        if (panels->done == run->panels) {
            if (!advance(panels, run))
                return n;
            panels->done = 0;
        }
        const nufht_panel_rule *rule = panels->rules + run->rule;
        if (n + rule->n > room)
            return n;
        double width = (run->high - run->low) / run->panels;
        for (size_t k = 0; k < rule->n; k++, n++) {
            double node = run->low + (panels->done + rule->nodes[k]) * width;
            r[n] = node < lowest ? lowest : node > highest ? highest : node;
            weights[n] = rule->weights[k] * width * nufht_taper(panels, r[n]);
        }
        panels->done++;
    }
}
