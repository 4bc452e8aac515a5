#include "lib/mellin/symbol.h"

#include "nufft/simd_math.h"
#include "nufft/window_simd.h"

/* Five terms of Stirling's series for ln Gamma(z) are good to 1e-16 from |2 z| = 32 up. */
enum { STIRLING_RADIUS = 32 };

/* -2 Im of Stirling's series at z = (nu + i tau) / 2, given 1 / |2 z|^2. */
VEC_INLINE vec stirling_phase(double nu, vec tau, vec inverse_square) {
    static const double series[] = {1. / 12, -1. / 360, 1. / 1260, -1. / 1680, 1. / 1188};
    cvec y = {2 * nu * inverse_square, -2 * tau * inverse_square}, square = cvec_times(y, y);
    cvec sum = {vec_set(series[4]), vec_set(0)};
    UNROLL
    for (int i = 3; i >= 0; i--) {
        sum = cvec_times(sum, square);
        sum.re += series[i];
    }
    return -2 * cvec_times(sum, y).im;
}

/* K(tau) x_max^(i tau) exp(i extra) for tau > 0, where J_nu(x) = int K x^(i tau) dtau / (2 pi).
 * With rho = |nu + i tau|, Stirling's series leaves the modulus 1 / rho and the phase
 * tau (ln(x_max / rho) + 1) - nu arg(nu + i tau) + ..., in which no large terms cancel. */
VEC_INLINE cvec far_transform(double nu, double x_max, vec tau, vec extra) {
    vec inverse_square = 1 / vec_fma(tau, tau, vec_set(nu * nu)),
        inverse = vec_sqrt(inverse_square);
    vec angle = vec_atan2(tau, vec_set(fabs(nu)));
    if (nu < 0)
        angle = M_PI - angle;
    vec small = vec_fma(angle, vec_set(-nu), stirling_phase(nu, tau, inverse_square) + extra);
    return cvec_scale(vec_cis(vec_fma(tau, vec_log(x_max * inverse), small) + tau), inverse);
}

/* K_nu = K_(nu+2) (nu + 2 + i tau) / (nu - i tau) lifts the order to where Stirling holds. */
VEC_INLINE cvec near_transform(double nu, double x_max, vec tau, vec extra) {
    cvec product = {vec_set(1), vec_set(0)};
    for (int lift = 2; lift < STIRLING_RADIUS; lift += 2)
        product = cvec_times(product, (cvec){vec_set(nu + lift), tau});
    /* The factors in between appear once above and once, conjugated, below. */
    cvec above = cvec_times(product, (cvec){vec_set(nu + STIRLING_RADIUS), tau});
    cvec below = cvec_times(product, (cvec){vec_set(nu), tau});
    cvec ratio =
        cvec_scale(cvec_times(above, below), 1 / (below.re * below.re + below.im * below.im));
    return cvec_times(ratio, far_transform(nu + STIRLING_RADIUS, x_max, tau, extra));
}

static void evaluate(const nufht_symbol *symbol, double first, double *values) {
    const nufht_level *level = symbol->level;
    double nu = symbol->nu, length = (double)symbol->fft.length;
    bool near =
        nu * nu + level->lower.start * level->lower.start < STIRLING_RADIUS * STIRLING_RADIUS;
    double share_per_mode = 2 * symbol->window->shape.oversampling / length;
    /* The 2 stands for the conjugate modes, which are never formed. */
    double scale = 2 / nufht_level_period(level), conjugation = first > 0 ? -1 : 1;
    for (size_t i = 0; i < symbol->live; i += LANES) {
        vec f = vec_abs(first + (vec_iota() + (double)i) * (double)symbol->fft.leaves);
        vec tau = f * symbol->tau_per_mode;
        /* Both grids begin `top` cells below depth 0. Whole turns drop out exactly. */
        vec shift = f * (2 * (double)level->top);
        vec extra = (shift - vec_round(shift * (1 / length)) * length) * (-2 * M_PI / length);
        cvec k = near ? near_transform(nu, symbol->x_max, tau, extra)
                      : far_transform(nu, symbol->x_max, tau, extra);
        vec inverse = window_inverse(symbol->window, vec_min(f * share_per_mode, vec_set(1)));
        k = cvec_scale(k, inverse * inverse * scale);
        vec_store(values + i, k.re);
        vec_store(values + symbol->live + i, conjugation * k.im);
    }
}

static void multiply(size_t count, const double *values, double *pairs) {
    for (size_t i = 0; i < count; i += LANES)
        cvec_store_pairs(pairs + 2 * i,
                         cvec_times(cvec_load_pairs(pairs + 2 * i),
                                    (cvec){vec_load(values + i), vec_load(values + count + i)}));
}

const nufht_symbol_kernels SIMD_NAME(nufht_symbols) = {evaluate, multiply};
