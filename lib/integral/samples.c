/* The front end for a table. */
#include "lib/integral/integral.h"
#include "lib/integral/table.h"
#include "lib/status.h"

#include <float.h>
#include <math.h>

static const char *name_of(const nufht_samples *table, nufht_spline spline) {
    if (!table->slopes)
        return "straight lines";
    if (spline == NUFHT_SPLINE_STEFFEN)
        return table->logarithmic ? "Steffen's spline in log r" : "Steffen's spline in r";
    return table->logarithmic ? "a cubic spline in log r" : "a cubic spline in r";
}

static nufht_status describe_table(nufht_integrand *integrand, nufht_integral *integral,
                                   nufht_samples *table) {
    double *end_values = nufft_pool_take(&integral->pool, table->count, sizeof *end_values);
    if (!end_values)
        return nufht_status_from(integral->pool.status);
    for (size_t i = 0; i < table->count; i++)
        end_values[i] = table->f[(i + 1) * table->n - 1];
    /* Short intervals need fewer nodes at a loose tolerance, and a long table has many. */
    double accuracy = integral->options.transform.tol / NUFHT_TOLERANCE_MARGIN;
    *integrand = (nufht_integrand){.a = table->r[0],
                                   .b = table->r[table->n - 1],
                                   .pieces = table->n - 1,
                                   .edges = table->r,
                                   .degree = 3,
                                   .accuracy = fmax(accuracy, DBL_EPSILON / 2),
                                   .evaluate = nufht_samples_evaluate,
                                   .context = table,
                                   .interpolated = true,
                                   .error = accuracy,
                                   .end_values = end_values,
                                   .name = name_of(table, integral->options.spline)};
    return NUFHT_OK;
}

nufht_status nufht_integrate_samples(nufht_integral_kind kind, double order, size_t count, size_t n,
                                     const double *r, const double *f, size_t m,
                                     const double *omega, double *g, double *errors,
                                     const nufht_integral_options *options,
                                     nufht_integral_report *report) {
    nufht_integral integral;
    nufht_integrand integrand;
    nufht_samples table;
    nufht_status status = nufht_integral_begin(&integral, kind, order, count, m, omega, g, options);
    if (!status)
        status =
            nufht_samples_create(&table, &integral.pool, integral.options.spline, count, n, r, f);
    if (!status)
        status = describe_table(&integrand, &integral, &table);
    if (!status)
        status = nufht_integral_finish(&integral, &integrand, g, errors, report);
    nufft_pool_destroy(&integral.pool);
    return status;
}
