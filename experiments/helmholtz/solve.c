/* The solution, from the coefficients of the forcing. */
#include "experiments/helmholtz/round.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static const double RESONANCE = 1e-8;

/* Looks at every eigenvalue, not just those in the expansion: at any of them u is not unique. Since
 * z_jl > l and z_jl > (j - 1/4) pi, few need looking at. */
static bool check_wavenumber(helmholtz_expansion *f, double kappa) {
    if (!(kappa >= 0 && kappa <= HELMHOLTZ_MOST_KAPPA))
        return helmholtz_fail(f, "kappa must lie in [0, %d], not at %g", HELMHOLTZ_MOST_KAPPA,
                              kappa);
    double zeros[HELMHOLTZ_MOST_KAPPA / 3 + 1];
    size_t count = (size_t)(kappa / 3) + 1;
    for (size_t l = 0; l <= (size_t)kappa; l++) {
        nufht_status status = nufht_bessel_zeros(l, count, zeros);
        if (status)
            return helmholtz_fail(f, "%s", nufht_status_message(status));
        for (size_t j = 0; j < count; j++)
            if (fabs(kappa - zeros[j]) <= RESONANCE * kappa)
                return helmholtz_fail(
                    f,
                    "kappa^2 is a Dirichlet eigenvalue of the disk, so there is no "
                    "unique solution: zero %zu of J_%zu is %.15g",
                    j + 1, l, zeros[j]);
    }
    return true;
}

/* `polar` holds the radii and then the angles; `work` has room for the modes and the points. */
static nufht_status sum_orders(const helmholtz_expansion *f, double kappa, size_t count,
                               const double *polar, double complex *work, double *u) {
    double complex *beta = work, *radial = work + f->modes;
    nufht_options options = f->options;
    options.method = NUFHT_METHOD_AUTO;
    for (size_t i = 0; i < count; i++)
        u[i] = 0;
    for (size_t l = 0; l < f->order_count; l++) {
        const helmholtz_order *order = &f->orders[l];
        if (!order->alpha)
            continue;
        for (size_t j = 0; j < f->modes; j++)
            beta[j] = order->alpha[j] / ((kappa - order->zeros[j]) * (kappa + order->zeros[j]));
        nufht_status status = nufht_transform_complex(l, f->modes, order->zeros, (double *)beta,
                                                      count, polar, (double *)radial, &options);
        if (status)
            return status;
        for (size_t i = 0; i < count; i++)
            u[i] += (l ? 2 : 1) * creal(radial[i] * cexp(I * (l * polar[count + i])));
    }
    return NUFHT_OK;
}

bool helmholtz_solve(helmholtz_expansion *f, double kappa, size_t count, const double *x,
                     const double *y, double *u) {
    if (!f->orders)
        return helmholtz_fail(f, "the forcing has not been expanded");
    if (!check_wavenumber(f, kappa))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!(hypot(x[i], y[i]) <= 1 + 4 * DBL_EPSILON))
            return helmholtz_fail(f, "the point (%g, %g) is not in the disk", x[i], y[i]);
    double *polar = malloc((2 * count + 1) * sizeof *polar);
    double complex *work = malloc((f->modes + count) * sizeof *work);
    nufht_status status = NUFHT_ERROR_OUT_OF_MEMORY;
    if (polar && work) {
        for (size_t i = 0; i < count; i++) {
            polar[i] = hypot(x[i], y[i]);
            polar[count + i] = atan2(y[i], x[i]);
        }
        status = sum_orders(f, kappa, count, polar, work, u);
    }
    free(polar);
    free(work);
    return !status || helmholtz_fail(f, "%s", nufht_status_message(status));
}
