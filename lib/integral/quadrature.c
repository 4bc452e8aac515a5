/* Sums an integrand over its panels, as many nodes at a time as memory allows, and reports. */
#include "lib/integral/integral.h"
#include "lib/integral/panels.h"
#include "lib/integral/sum.h"
#include "lib/status.h"

#include <math.h>
#include <string.h>

enum {
    USUAL_BATCH = 1 << 21, /* values: enough to pay for a plan, and cheap in fresh pages */
    PLAN_BYTES_PER_NODE = 64,
    INTERPOLATION_SAFETY = 2, /* the estimate of a spline's error is only its leading term */
    TAIL_PARTS = 8            /* past b, f is taken to last for this part of the range */
};
static const double LEAST_TOLERANCE = 1e-15;

/* As nufht_plan_error_floor. */
static double error_floor(double omega, double r) {
    return 3e-14 + 1e-15 * omega * r;
}

static double *take_zeros(nufft_pool *pool, size_t columns, size_t m) {
    double *zeros = nufft_pool_take(pool, columns, m * sizeof *zeros);
    return zeros ? memset(zeros, 0, columns * m * sizeof *zeros) : NULL;
}

static nufht_status start_sum(nufht_sum *sum, nufht_integral *integral, bool interpolated) {
    nufft_pool *pool = &integral->pool;
    size_t count = integral->count, columns = interpolated ? 2 * count : count, m = integral->m;
    double *omega = nufft_pool_take(pool, m, sizeof *omega);
    *sum = (nufht_sum){.kernel = integral->kernel,
                       .options = integral->options.transform,
                       .pool = pool,
                       .m = m,
                       .omega = omega,
                       .omega_max = integral->omega_max,
                       .count = count,
                       .columns = columns,
                       .g = take_zeros(pool, columns, m),
                       .envelopes = take_zeros(pool, count, m),
                       .masses = nufft_pool_take(pool, count, sizeof *sum->masses)};
    if (!omega || !sum->g || !sum->envelopes || !sum->masses)
        return nufht_status_from(pool->status);
    sum->options.tol = fmax(sum->options.tol / NUFHT_TOLERANCE_MARGIN, LEAST_TOLERANCE);
    for (size_t j = 0; j < m; j++)
        omega[j] = fabs(integral->omega[j]);
    for (size_t i = 0; i < count; i++)
        sum->masses[i] = 0;
    return NUFHT_OK;
}

/* Every batch's transform costs m, and may cost max omega r, so a batch is no smaller than those
 * unless it would take over half of the memory that is left. */
static size_t batch_size(const nufht_sum *sum, double nodes, double r_max) {
    double wanted = fmax((double)USUAL_BATCH / sum->columns, 4.0 * sum->m);
    wanted = fmax(wanted, sum->omega_max * r_max);
    size_t node_bytes = (2 + 2 * sum->columns) * sizeof(double) + PLAN_BYTES_PER_NODE;
    double batches =
        ceil(nodes / fmin(wanted, (double)nufft_pool_room(sum->pool) / 2 / node_bytes));
    return (size_t)(nodes / batches) + NUFHT_LARGEST_PANEL;
}

static nufht_status add_panels(nufht_sum *sum, nufht_panels *panels, size_t batch) {
    const nufht_integrand *integrand = panels->integrand;
    double *r = nufft_pool_take(sum->pool, 2 + sum->columns, batch * sizeof *r);
    if (!r)
        return nufht_status_from(sum->pool->status);
    double *weights = r + batch, *c = weights + batch;
    nufht_status status = NUFHT_OK;
    for (size_t n; !status && (n = nufht_panels_next(panels, batch, r, weights)) > 0;) {
        if ((status = integrand->evaluate(integrand->context, n, r, c)))
            break;
        bool finite = true;
        for (size_t i = 0; i < sum->columns; i++)
            for (size_t k = 0; k < n; k++)
                finite &= isfinite(c[i * n + k] *= weights[k]) != 0;
        status = finite ? nufht_sum_add(sum, (nufht_nodes){n, r, c, n})
                        : NUFHT_ERROR_COEFFICIENT_NOT_FINITE;
    }
    nufft_pool_give_back(sum->pool, r);
    return status;
}

static nufht_status add_lump(nufht_sum *sum, const nufht_panels *panels, nufht_lump lump) {
    if (!lump.c)
        return NUFHT_OK;
    double *c = nufft_pool_take(sum->pool, sum->columns, sizeof *c);
    if (!c)
        return nufht_status_from(sum->pool->status);
    for (size_t i = 0; i < sum->columns; i++)
        c[i] = lump.c[i] * nufht_taper(panels, lump.r);
    return nufht_sum_add(sum, (nufht_nodes){1, &lump.r, c, 1});
}

static bool has_decayed(const nufht_sum *sum, const nufht_integrand *integrand, double tol) {
    long double weight = powl(integrand->b, nufht_mass_power(&sum->kernel)) *
                         (integrand->b - integrand->a) / TAIL_PARTS;
    for (size_t i = 0; i < sum->count; i++)
        if (fabs(integrand->end_values[i]) * weight > tol * sum->masses[i])
            return false;
    return true;
}

/* Writes g and the errors, and returns the report without its nodes. */
static nufht_integral_report conclude(const nufht_integral *integral, const nufht_sum *sum,
                                      const nufht_integrand *integrand, double *g, double *errors) {
    double tol = integral->options.transform.tol, r_max = integrand->edges[integrand->pieces];
    double odd_sign = fmod(sum->kernel.e, 2) != 0 ? -1 : 1;
    nufht_integral_report report = {.error_floor = error_floor(sum->omega_max, r_max)};
    for (size_t i = 0; i < sum->count; i++) {
        double largest = 0, worst = 0;
        for (size_t j = 0, at = i * sum->m; j < sum->m; j++, at++) {
            double error = sum->envelopes[at] * (integrand->error + sum->options.tol +
                                                 error_floor(sum->omega[j], r_max));
            if (integrand->interpolated)
                error += INTERPOLATION_SAFETY * fabs(sum->g[sum->count * sum->m + at]);
            double sign = sum->kernel.sign * (integral->omega[j] < 0 ? odd_sign : 1);
            g[at] = sign * sum->g[at] + 0.0; /* never -0 */
            if (errors)
                errors[at] = error;
            largest = fmax(largest, fabs(g[at]));
            worst = fmax(worst, error);
        }
        report.error = fmax(report.error, worst);
        report.relative_error = fmax(report.relative_error, worst > 0 ? worst / largest : 0);
    }
    if (!(integrand->error <= fmax(tol, report.error_floor)))
        report.warnings |= NUFHT_WARNING_NOT_CONVERGED;
    if (integral->options.taper == 0 && sum->m > 0 && !has_decayed(sum, integrand, tol))
        report.warnings |= NUFHT_WARNING_NOT_DECAYED;
    if (tol < report.error_floor)
        report.warnings |= NUFHT_WARNING_BELOW_FLOOR;
    return report;
}

static void describe(nufht_text *text, const nufht_panels *panels, double nodes, size_t batch) {
    const nufht_integrand *integrand = panels->integrand;
    nufht_append(text, "integrand: %s, in %zu pieces on [%g, %g]\n", integrand->name,
                 integrand->pieces, integrand->a, integrand->b);
    if (panels->taper_start < integrand->b)
        nufht_append(text, "taper: from %g\n", panels->taper_start);
    nufht_append(text, "quadrature: %.0f Gauss-Legendre nodes, for frequencies up to %g\n", nodes,
                 panels->omega_max);
    if (nodes > batch)
        nufht_append(text, "batches: %zu nodes each; the first plan follows\n", batch);
}

nufht_status nufht_integral_finish(nufht_integral *integral, const nufht_integrand *integrand,
                                   double *g, double *errors, nufht_integral_report *report) {
    const nufht_integral_options *options = &integral->options;
    nufht_panels panels;
    nufht_status status = nufht_panels_start(&panels, integral, integrand);
    if (status)
        return status;
    double nodes =
        integral->m && integral->count ? nufht_panels_count(&panels, options->max_nodes) : 0;
    if (!(nodes <= options->max_nodes && nodes < 0x1p53))
        return NUFHT_ERROR_TOO_MANY_NODES;
    nufht_sum sum;
    if ((status = start_sum(&sum, integral, integrand->interpolated)))
        return status;

    size_t batch = nodes > 0 ? batch_size(&sum, nodes, integrand->edges[integrand->pieces]) : 0;
    nufht_text text = {options->description, options->description ? options->description_size : 0,
                       0};
    describe(&text, &panels, nodes, batch);
    sum.plan_text = &text;
    if (nodes > 0)
        status = add_panels(&sum, &panels, batch);
    for (int end = 0; end < 2 && !status; end++)
        status = add_lump(&sum, &panels, integrand->lumps[end]);
    if (status)
        return status;
    if (sum.plan_text && nodes > 0)
        nufht_append(&text, "no transform: every frequency is near 0, and is summed directly\n");

    nufht_integral_report made = conclude(integral, &sum, integrand, g, errors);
    made.nodes = (size_t)nodes;
    if (report)
        *report = made;
    return NUFHT_OK;
}
