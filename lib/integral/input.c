/* The options, the checks and the messages that both front ends share. */
#include "lib/integral/integral.h"

#include <math.h>

nufht_integral_options nufht_default_integral_options(void) {
    return (nufht_integral_options){.transform = nufht_default_options(), .max_nodes = 1000000000};
}

const char *nufht_warning_message(unsigned warning) {
    switch (warning) {
    case NUFHT_WARNING_NOT_CONVERGED:
        return "the integral did not converge to the tolerance: the function may be noisy, too "
               "rough or not integrable";
    case NUFHT_WARNING_NOT_DECAYED:
        return "the function has not decayed at the end of its range, so the result rings unless "
               "the function really stops there; extend the range or use a taper";
    case NUFHT_WARNING_BELOW_FLOOR:
        return "the tolerance is below the error that rounding omega r leaves";
    default:
        return "unknown warning";
    }
}

static nufht_status check_options(const nufht_integral_options *options, double nu) {
    if (!(options->taper >= 0 && options->taper <= 1) || options->max_nodes == 0 ||
        (unsigned)options->spline > NUFHT_SPLINE_LINEAR)
        return NUFHT_ERROR_BAD_OPTION;
    return nufht_transform(nu, 0, NULL, NULL, 0, NULL, NULL, &options->transform);
}

static nufht_status check_frequencies(nufht_integral *integral) {
    double e = integral->kernel.e;
    for (size_t j = 0; j < integral->m; j++) {
        double omega = integral->omega[j];
        if (!isfinite(omega))
            return NUFHT_ERROR_POINT_NOT_FINITE;
        if (omega < 0 && e != floor(e))
            return NUFHT_ERROR_NEGATIVE_POINT;
        if (omega == 0 && e < 0)
            return NUFHT_ERROR_ZERO_POINT;
        if (omega != 0)
            integral->omega_min = fmin(integral->omega_min, fabs(omega));
        integral->omega_max = fmax(integral->omega_max, fabs(omega));
    }
    return NUFHT_OK;
}

nufht_status nufht_integral_begin(nufht_integral *integral, nufht_integral_kind kind, double order,
                                  size_t count, size_t m, const double *omega, const double *g,
                                  const nufht_integral_options *options) {
    *integral = (nufht_integral){.options = options ? *options : nufht_default_integral_options(),
                                 .count = count,
                                 .m = m,
                                 .omega = omega,
                                 .omega_min = INFINITY};
    integral->pool = nufft_pool_create(integral->options.transform.max_bytes);
    if (m > 0 && (!omega || (count > 0 && !g)))
        return NUFHT_ERROR_NULL_POINTER;
    if (m > UINT32_MAX || count > UINT32_MAX)
        return NUFHT_ERROR_TOO_LARGE;
    nufht_status status = nufht_radial_kernel_of(&integral->kernel, kind, order);
    if (!status)
        status = check_options(&integral->options, integral->kernel.nu);
    return status ? status : check_frequencies(integral);
}
