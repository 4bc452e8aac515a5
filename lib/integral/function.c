/* The front end for a callback. */
#include "lib/integral/pieces.h"

#include "lib/status.h"

#include <float.h>
#include <math.h>

static nufht_status evaluate(void *context, size_t n, const double *r, double *values) {
    const nufht_pieces *pieces = context;
    return pieces->f(pieces->context, n, r, values) ? NUFHT_ERROR_CALLBACK_FAILED : NUFHT_OK;
}

static bool vanishes_on(const nufht_pieces *pieces, size_t index) {
    size_t functions = pieces->integral->count;
    for (size_t i = 0; i < functions; i++)
        if (pieces->fits[index * functions + i].mass != 0)
            return false;
    return true;
}

/* Hands the refined pieces to the quadrature, less the lumps and the zeros at either end. */
static nufht_status adopt_pieces(nufht_integrand *integrand, const nufht_pieces *pieces) {
    nufft_pool *pool = &pieces->integral->pool;
    size_t functions = pieces->integral->count, first = 0, end = pieces->count;
    double *edges = nufft_pool_take(pool, pieces->count + 1, sizeof *edges);
    double *lumps = nufft_pool_take(pool, 2, functions * sizeof *lumps);
    if (!edges || !lumps)
        return nufht_status_from(pool->status);
    if (pieces->list[0].lumped)
        integrand->lumps[0] = nufht_pieces_lump(pieces, first++, lumps);
    if (pieces->list[end - 1].lumped)
        integrand->lumps[1] = nufht_pieces_lump(pieces, --end, lumps + functions);
    while (first < end && vanishes_on(pieces, end - 1))
        end--;
    while (first < end && vanishes_on(pieces, first))
        first++;
    edges[0] = pieces->list[first].low;
    for (size_t k = first; k < end; k++)
        edges[k - first + 1] = pieces->list[k].high;
    integrand->edges = edges;
    integrand->pieces = end - first;
    nufft_pool_give_back(pool, pieces->fits);
    nufft_pool_give_back(pool, pieces->list);
    return NUFHT_OK;
}

static nufht_status describe_function(nufht_integrand *integrand, nufht_pieces *pieces) {
    nufht_integral *integral = pieces->integral;
    if (!pieces->f)
        return NUFHT_ERROR_NULL_POINTER;
    if (!(pieces->a >= 0 && pieces->a <= pieces->b && isfinite(pieces->b)))
        return NUFHT_ERROR_BAD_INTERVAL;
    pieces->end_values = nufft_pool_take(&integral->pool, integral->count, sizeof(double));
    if (!pieces->end_values)
        return nufht_status_from(integral->pool.status);
    for (size_t i = 0; i < integral->count; i++)
        pieces->end_values[i] = 0;
    *integrand = (nufht_integrand){.a = pieces->a,
                                   .b = pieces->b,
                                   .edges = &pieces->a,
                                   .degree = NUFHT_FIT_NODES,
                                   .accuracy = DBL_EPSILON / 2,
                                   .evaluate = evaluate,
                                   .context = pieces,
                                   .end_values = pieces->end_values,
                                   .name = "a function"};
    if (integral->count == 0 || integral->m == 0 || nextafter(pieces->a, INFINITY) >= pieces->b)
        return NUFHT_OK;
    nufht_status status = nufht_fit_rule_create(&pieces->rule);
    if (!status)
        status = nufht_pieces_refine(pieces, &integrand->error);
    return status ? status : adopt_pieces(integrand, pieces);
}

nufht_status nufht_integrate(nufht_integral_kind kind, double order, size_t count,
                             nufht_function *f, void *context, double a, double b, size_t m,
                             const double *omega, double *g, double *errors,
                             const nufht_integral_options *options, nufht_integral_report *report) {
    nufht_integral integral;
    nufht_integrand integrand;
    nufht_pieces pieces = {.integral = &integral, .f = f, .context = context, .a = a, .b = b};
    nufht_status status = nufht_integral_begin(&integral, kind, order, count, m, omega, g, options);
    if (!status)
        status = describe_function(&integrand, &pieces);
    if (!status)
        status = nufht_integral_finish(&integral, &integrand, g, errors, report);
    nufft_pool_destroy(&integral.pool);
    return status;
}
