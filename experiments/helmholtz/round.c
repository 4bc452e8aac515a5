/* The coefficients at one resolution: an FFT on each circle, then a Hankel transform per order. */
#include "experiments/helmholtz/round.h"

#include <fftw3.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>

/* The orders that are passed over hold at most this share of tol between them. */
static const double NEGLIGIBLE_SHARE = 0.1;

typedef struct {
    size_t nodes, angles, stride;
    double turn;
    double *radii, *weights; /* the weights include r */
    double complex *spectra; /* of circle k at k * stride */
    double *energy;          /* the squared norm of each order, up to a common factor */
    double negligible;       /* an energy */
} polar_grid;

/* False if the forcing is not finite. */
static bool sample(polar_grid *grid, const helmholtz_problem *problem, int threads) {
    bool finite = true;
#pragma omp parallel for num_threads(threads) reduction(&& : finite) schedule(static)
    for (size_t s = 0; s < grid->angles; s++) {
        double theta = 2 * M_PI * (s + grid->turn) / grid->angles, c = cos(theta), d = sin(theta);
        for (size_t k = 0; k < grid->nodes; k++) {
            double r = grid->radii[k], value = problem->forcing(r * c, r * d, problem->context);
            ((double *)(grid->spectra + k * grid->stride))[s] = value;
            finite = finite && isfinite(value);
        }
    }
    return finite;
}

static void transform_circles(polar_grid *grid) {
    int angles = (int)grid->angles, stride = (int)grid->stride;
    fftw_plan plan =
        fftw_plan_many_dft_r2c(1, &angles, (int)grid->nodes, (double *)grid->spectra, NULL, 1,
                               2 * stride, grid->spectra, NULL, 1, stride, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

static void weigh_orders(polar_grid *grid, double tol) {
    double total = 0;
    for (size_t k = 0; k < grid->nodes; k++)
        for (size_t l = 0; l < grid->stride; l++) {
            double complex value = grid->spectra[k * grid->stride + l];
            double energy = grid->weights[k] * creal(value * conj(value));
            grid->energy[l] += energy;
            total += energy;
        }
    grid->negligible = pow(NEGLIGIBLE_SHARE * tol, 2) * total / grid->angles;
}

/* alpha_jl = 2 / J_(l+1)(z_jl)^2 * integral of f_l(r) J_l(z_jl r) r dr, where f_l is the mean of
 * f exp(-i l theta) over the circle. */
static nufht_status transform_order(helmholtz_order *order, size_t l, size_t modes,
                                    const polar_grid *grid, const nufht_options *options) {
    order->zeros = malloc(modes * sizeof *order->zeros);
    order->norms = malloc(modes * sizeof *order->norms);
    order->alpha = malloc(modes * sizeof *order->alpha);
    double complex *c = malloc(grid->nodes * sizeof *c);
    nufht_status status = NUFHT_ERROR_OUT_OF_MEMORY;
    if (order->zeros && order->norms && order->alpha && c) {
        double complex mean = cexp(-2 * M_PI * I * grid->turn * l / grid->angles) / grid->angles;
        for (size_t k = 0; k < grid->nodes; k++)
            c[k] = grid->weights[k] * mean * grid->spectra[k * grid->stride + l];
        status = nufht_bessel_zeros(l, modes, order->zeros);
    }
    if (!status)
        status = nufht_transform_complex(l, grid->nodes, grid->radii, (double *)c, modes,
                                         order->zeros, (double *)order->alpha, options);
    if (!status)
        status = nufht_bessel_j(l + 1, modes, order->zeros, order->norms);
    for (size_t j = 0; !status && j < modes; j++) {
        order->alpha[j] *= 2 / (order->norms[j] * order->norms[j]);
        order->norms[j] = sqrt(M_PI) * fabs(order->norms[j]);
    }
    free(c);
    return status;
}

/* The transforms are small, so each thread takes whole orders. */
static bool transform_orders(helmholtz_expansion *f, const polar_grid *grid, double deadline) {
    nufht_options options = f->options;
    options.threads = 1;
    options.max_bytes /= f->options.threads;
    size_t failed_order = SIZE_MAX;
    const char *cause = NULL;
#pragma omp parallel for num_threads(f->options.threads) schedule(dynamic)
    for (size_t l = 0; l < f->order_count; l++) {
        size_t first_failure;
#pragma omp critical(helmholtz)
        first_failure = failed_order;
        if (l > first_failure || grid->energy[l] <= grid->negligible)
            continue;
        const char *trouble = "the time limit has passed";
        if (omp_get_wtime() <= deadline) {
            nufht_status status = transform_order(&f->orders[l], l, f->modes, grid, &options);
            trouble = status ? nufht_status_message(status) : NULL;
        }
#pragma omp critical(helmholtz)
        if (!trouble && l > f->top_order) {
            f->top_order = l;
        } else if (trouble && l < failed_order) {
            failed_order = l;
            cause = trouble;
        }
    }
    return !cause || helmholtz_fail(f, "at order %zu: %s", failed_order, cause);
}

static bool fill_orders(helmholtz_expansion *f, const helmholtz_problem *problem, polar_grid *grid,
                        double deadline) {
    nufht_status status = NUFHT_ERROR_OUT_OF_MEMORY;
    if (grid->radii && grid->weights && grid->spectra && grid->energy && f->orders)
        status = nufht_gauss_legendre(grid->nodes, 0, 1, grid->radii, grid->weights);
    if (status)
        return helmholtz_fail(f, "%s", nufht_status_message(status));
    for (size_t k = 0; k < grid->nodes; k++)
        grid->weights[k] *= grid->radii[k];
    if (!sample(grid, problem, f->options.threads))
        return helmholtz_fail(f, "the forcing is not finite everywhere in the disk");
    transform_circles(grid);
    weigh_orders(grid, problem->options.tol);
    if (!isfinite(grid->negligible))
        return helmholtz_fail(f, "the square of the forcing overflows");
    return transform_orders(f, grid, deadline);
}

bool helmholtz_compute_round(helmholtz_expansion *f, const helmholtz_problem *problem,
                             const helmholtz_round *round, double turn, double deadline) {
    polar_grid grid = {.nodes = round->nodes, .angles = round->angles, .turn = turn};
    grid.stride = grid.angles / 2 + 1;
    grid.radii = malloc(grid.nodes * sizeof *grid.radii);
    grid.weights = malloc(grid.nodes * sizeof *grid.weights);
    grid.spectra = fftw_alloc_complex(grid.nodes * grid.stride);
    grid.energy = calloc(grid.stride, sizeof *grid.energy);
    f->orders = calloc(round->orders, sizeof *f->orders);
    f->order_count = f->orders ? round->orders : 0;
    f->modes = round->modes;
    bool succeeded = fill_orders(f, problem, &grid, deadline);
    free(grid.radii);
    free(grid.weights);
    fftw_free(grid.spectra);
    free(grid.energy);
    return succeeded;
}
