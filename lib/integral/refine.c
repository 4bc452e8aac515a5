/* Halves, round after round, the pieces that hold more than their share of the error allowed. */
#include "lib/integral/pieces.h"

#include "lib/status.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    /* The first survey: equal pieces, the first of them halved again and again towards a, since a
     * generous b leaves all of a decaying function there. */
    SURVEY_PIECES = 256,
    SURVEY_OCTAVES = 24,
    MAX_ROUNDS = 200,
    MAX_PIECES = 1 << 19,
    NARROWEST_ULPS = 4
};
static const double LEAST_TARGET = 4e-15; /* what rounding leaves in the fits' errors */

static bool can_halve(double low, double high) {
    return high - low > 2 * NARROWEST_ULPS * DBL_EPSILON * high && high > DBL_MIN / DBL_EPSILON;
}

/* Takes arrays for `count` pieces, and leaves the old ones to the caller. */
static nufht_status take_list(nufht_pieces *pieces, size_t count) {
    nufft_pool *pool = &pieces->integral->pool;
    pieces->list = nufft_pool_take(pool, count, sizeof *pieces->list);
    pieces->fits = nufft_pool_take(pool, count, pieces->integral->count * sizeof *pieces->fits);
    pieces->count = 0;
    return pieces->list && pieces->fits ? NUFHT_OK : nufht_status_from(pool->status);
}

static void append(nufht_pieces *pieces, double low, double high) {
    pieces->list[pieces->count++] = (nufht_piece){.low = low, .high = high};
}

static nufht_status survey(nufht_pieces *pieces) {
    nufht_status status = take_list(pieces, SURVEY_PIECES + SURVEY_OCTAVES);
    if (status)
        return status;
    double low = pieces->a, step = (pieces->b - pieces->a) / SURVEY_PIECES;
    for (int i = -SURVEY_OCTAVES; i < SURVEY_PIECES - 1; i++) {
        double high = pieces->a + (i < 0 ? ldexp(step, i) : (i + 1) * step);
        if (can_halve(low, high) && can_halve(high, pieces->b)) {
            append(pieces, low, high);
            low = high;
        }
    }
    append(pieces, low, pieces->b);
    return NUFHT_OK;
}

/* The end of the last piece on which a function is not 0. */
static double reach_of(const nufht_pieces *pieces) {
    size_t functions = pieces->integral->count, last = pieces->count * functions - 1;
    while (last > 0 && pieces->fits[last].mass == 0)
        last--;
    return pieces->list[last / functions].high;
}

/* Marks the pieces to halve for one frequency, and returns the relative error there. The kernel
 * grows like r^e up to about omega r = nu, and is no larger beyond. */
static double mark(nufht_pieces *pieces, double omega, long double *weights) {
    const nufht_radial_kernel *kernel = &pieces->integral->kernel;
    size_t functions = pieces->integral->count;
    double reach = reach_of(pieces), turn = fmin(reach, fmax(1, kernel->nu) / omega), worst = 0;
    double target = pieces->integral->options.transform.tol / NUFHT_TOLERANCE_MARGIN;
    for (size_t k = 0; k < pieces->count; k++) {
        double high = fmin(pieces->list[k].high, reach);
        weights[k] = expl(kernel->s * log(high / reach) +
                          nufht_resolved_power(kernel) * log(fmin(high / turn, 1)));
    }
    for (size_t i = 0; i < functions; i++) {
        const nufht_fit *fits = pieces->fits + i;
        long double mass = 0, error = 0;
        for (size_t k = 0; k < pieces->count; k++) {
            mass += weights[k] * fabs(fits[k * functions].mass);
            error += weights[k] * fits[k * functions].error;
        }
        long double allowed = fmax(target, LEAST_TARGET) * mass;
        for (size_t k = 0; k < pieces->count && error > allowed; k++) {
            nufht_piece *piece = pieces->list + k;
            piece->to_halve |= weights[k] * fits[k * functions].error > allowed / pieces->count &&
                               !fits[k * functions].settled && can_halve(piece->low, piece->high);
        }
        worst = fmax(worst, error > 0 ? (double)(error / fmaxl(mass, error)) : 0);
    }
    return worst;
}

static nufht_status halve_marked(nufht_pieces *pieces, size_t new_count) {
    nufht_piece *list = pieces->list;
    nufht_fit *fits = pieces->fits;
    size_t count = pieces->count, functions = pieces->integral->count;
    nufht_status status = take_list(pieces, new_count);
    for (size_t k = 0; k < count && !status; k++) {
        if (list[k].to_halve) {
            double middle = list[k].low + (list[k].high - list[k].low) / 2;
            append(pieces, list[k].low, middle);
            append(pieces, middle, list[k].high);
        } else {
            memcpy(pieces->fits + pieces->count * functions, fits + k * functions,
                   functions * sizeof *fits);
            pieces->list[pieces->count++] = list[k];
        }
    }
    nufft_pool_give_back(&pieces->integral->pool, fits);
    nufft_pool_give_back(&pieces->integral->pool, list);
    return status;
}

/* Refinement stops, with a warning rather than an error, while the quadrature still fits. */
static size_t most_pieces(const nufht_integral *integral) {
    double bytes = sizeof(nufht_piece) + integral->count * sizeof(nufht_fit);
    return fmin(fmin(MAX_PIECES, (double)integral->options.max_nodes / (2 * NUFHT_FIT_NODES)),
                (double)nufft_pool_room(&integral->pool) / 4 / bytes);
}

nufht_status nufht_pieces_refine(nufht_pieces *pieces, double *error) {
    nufht_integral *integral = pieces->integral;
    size_t most = most_pieces(integral);
    nufht_status status = survey(pieces);
    for (int round = 0; !status && !(status = nufht_pieces_fit(pieces)); round++) {
        long double *weights = nufft_pool_take(&integral->pool, pieces->count, sizeof *weights);
        if (!weights)
            return nufht_status_from(integral->pool.status);
        *error = mark(pieces, integral->omega_max, weights);
        if (integral->kernel.e != 0 && integral->omega_min < integral->omega_max)
            *error = fmax(*error, mark(pieces, integral->omega_min, weights));
        nufft_pool_give_back(&integral->pool, weights);
        size_t count = pieces->count;
        for (size_t k = 0; k < pieces->count; k++)
            count += pieces->list[k].to_halve;
        if (count == pieces->count || count > most || round == MAX_ROUNDS)
            break;
        status = halve_marked(pieces, count);
    }
    return status;
}
