#include "lib/integral/pieces.h"

#include "lib/status.h"

#include <float.h>
#include <math.h>

enum {
    POINTS = NUFHT_FIT_POINTS,
    PIECES_PER_CALL = 1024,
    END_PROBE_ULPS = 1024 /* nearer than this to a singular end, f has few digits left */
};
static const double END_PROBE_SHARE = 0x1p-20;
static const double LUMP_SHARE = 1.0 / 3; /* the centroid of an inverse square root */

static double probe_near(const nufht_pieces *pieces, double edge, double inward,
                         double first_node) {
    if (edge != pieces->a && edge != pieces->b)
        return nextafter(edge, inward);
    double gap = fmax(END_PROBE_SHARE * fabs(inward - edge), END_PROBE_ULPS * DBL_EPSILON * edge);
    return gap < fabs(first_node - edge) ? edge + copysign(gap, inward - edge) : first_node;
}

static void lay_points(const nufht_pieces *pieces, const nufht_piece *piece, double *r) {
    double lowest = nextafter(pieces->a, INFINITY), highest = nextafter(pieces->b, 0);
    for (int k = 0; k < NUFHT_FIT_NODES; k++)
        r[k + 1] = piece->low + pieces->rule.nodes[k] * (piece->high - piece->low);
    r[0] = probe_near(pieces, piece->low, piece->high, r[1]);
    r[POINTS - 1] = probe_near(pieces, piece->high, piece->low, r[POINTS - 2]);
    for (int k = 0; k < POINTS; k++)
        r[k] = fmin(fmax(r[k], lowest), highest);
}

static double singular_end(const nufht_pieces *pieces, const nufht_piece *piece) {
    return piece->low == pieces->a ? piece->low : piece->high;
}

/* At 0 the rest of the kernel is flat, so the node may stand where F is f itself. */
static double lump_share(const nufht_piece *piece) {
    return piece->low == 0 ? 1 : LUMP_SHARE;
}

static nufht_fit fit_lump(const nufht_pieces *pieces, const nufht_piece *piece, const double *r,
                          const double *values) {
    double centroid, end = singular_end(pieces, piece), width = piece->high - piece->low;
    nufht_fit fit = nufht_fit_power_law(piece->low, piece->high, end, r, values, &centroid);
    /* The kernel and the taper change across the piece, and one node misses that. */
    const nufht_integral *integral = pieces->integral;
    double taper = integral->options.taper * (pieces->b - pieces->a);
    double change = width * (integral->omega_max + (taper > 0 ? M_PI / taper : 0) +
                             (end > 0 ? fabs(integral->kernel.e) / end : 0));
    double offset = end > 0 ? fabs(centroid - LUMP_SHARE) : 0;
    double missed = fabs(fit.mass) * change * (offset + change);
    fit.settled &= missed <= fit.error;
    fit.error += missed;
    return fit;
}

/* Fits one piece; function i has its values at values + i stride, and they are overwritten. */
static nufht_status fit_piece(nufht_pieces *pieces, size_t index, const double *r, double *values,
                              size_t stride) {
    nufht_piece *piece = pieces->list + index;
    size_t functions = pieces->integral->count;
    nufht_fit *fits = pieces->fits + index * functions;
    bool at_one_end = (piece->low == pieces->a) != (piece->high == pieces->b);
    double weights[POINTS], power = nufht_piece_power(&pieces->integral->kernel, piece);
    for (int k = 0; k < POINTS; k++)
        weights[k] = pow(r[k] / piece->high, power);

    double polynomial_error = 0, lump_error = 0;
    for (size_t i = 0; i < functions; i++) {
        double *f = values + i * stride;
        if (piece->high == pieces->b)
            pieces->end_values[i] = f[POINTS - 1];
        for (int k = 0; k < POINTS; k++) {
            if (k > 0 && k < POINTS - 1 && !isfinite(f[k]))
                return NUFHT_ERROR_COEFFICIENT_NOT_FINITE;
            f[k] *= weights[k];
        }
        fits[i] = nufht_fit_polynomial(&pieces->rule, piece->low, piece->high, r, f);
        if (at_one_end && fits[i].mass > 0) {
            polynomial_error = fmax(polynomial_error, fits[i].error / fits[i].mass);
            lump_error = fmax(lump_error, fit_lump(pieces, piece, r, f).error / fits[i].mass);
        }
    }
    piece->fitted = true;
    piece->lumped = lump_error < polynomial_error;
    for (size_t i = 0; i < functions && piece->lumped; i++)
        fits[i] = fit_lump(pieces, piece, r, values + i * stride);
    return NUFHT_OK;
}

nufht_status nufht_pieces_fit(nufht_pieces *pieces) {
    nufft_pool *pool = &pieces->integral->pool;
    size_t piece_bytes = (pieces->integral->count + 1) * POINTS * sizeof(double);
    size_t most = fmin(fmin(PIECES_PER_CALL, pieces->count),
                       1 + (double)nufft_pool_room(pool) / 2 / piece_bytes);
    double *r = nufft_pool_take(pool, most, piece_bytes);
    if (!r)
        return nufht_status_from(pool->status);
    double *values = r + most * POINTS;
    nufht_status status = NUFHT_OK;
    for (size_t next = 0; next < pieces->count && !status;) {
        size_t chosen[PIECES_PER_CALL], n = 0;
        for (; next < pieces->count && n < most; next++)
            if (!pieces->list[next].fitted) {
                lay_points(pieces, pieces->list + next, r + n * POINTS);
                chosen[n++] = next;
            }
        if (n > 0 && pieces->f(pieces->context, n * POINTS, r, values) != 0)
            status = NUFHT_ERROR_CALLBACK_FAILED;
        for (size_t k = 0; k < n && !status; k++)
            status = fit_piece(pieces, chosen[k], r + k * POINTS, values + k * POINTS, n * POINTS);
    }
    nufft_pool_give_back(pool, r);
    return status;
}

nufht_lump nufht_pieces_lump(const nufht_pieces *pieces, size_t index, double *c) {
    const nufht_piece *piece = pieces->list + index;
    double distance = lump_share(piece) * (piece->high - piece->low);
    double r = piece->low == pieces->a ? piece->low + distance : piece->high - distance;
    double weight = pow(piece->high / r, nufht_piece_power(&pieces->integral->kernel, piece));
    for (size_t i = 0; i < pieces->integral->count; i++)
        c[i] = weight * pieces->fits[index * pieces->integral->count + i].mass;
    return (nufht_lump){r, c};
}
