/* Gauss-Legendre rules in O(n). Zero k of P_n(cos theta), from theta = 0, comes from Legendre's
 * equation for the first few k and from Stieltjes' series for the rest. */
#include "lib/bessel/bessel.h"
#include "lib/nufht.h"
#include "lib/status.h"

#include <math.h>
#include <stdbool.h>

enum {
    END_NODES = 8,      /* beyond them, Stieltjes' terms fall below 1e-20 before they diverge */
    SERIES_TERMS = 32,  /* of either series */
    MAX_ITERATIONS = 12 /* of Newton's method, which needs at most five */
};

/* A node of the rule on [-1, 1] in two forms, so that it is relatively accurate near 0 and 1. */
typedef struct {
    long double x, gap; /* cos theta, and (1 - x) / 2 */
    long double weight;
} node;

/* P_n and its derivative as functions of s = (1 - x) / 2. */
typedef struct {
    long double degree_product; /* n (n + 1) */
    long double s, value, slope;
} legendre;

/* P_n = 2F1(-n, n + 1; 1; s), which cancels little up to the first zero. */
static legendre start_at(size_t n, long double s) {
    legendre p = {.degree_product = n * (n + 1.0L), .s = s, .value = 1};
    long double term = 1;
    for (int k = 1; k < SERIES_TERMS; k++) {
        term *= (k * (k - 1) - p.degree_product) * s / (k * k);
        p.value += term;
        p.slope += k * term / s;
    }
    return p;
}

/* Taylor steps of s (1 - s) y'' + (1 - 2 s) y' + n (n + 1) y = 0, well short of s = 0. */
static void march_to(legendre *p, long double target) {
    while (p->s != target) {
        long double next = fminl(target, 1.5L * p->s), h = next - p->s;
        long double scale = h / (p->s * (1 - p->s)), drift = 1 - 2 * p->s;
        long double before = p->value, term = p->slope * h, value = before + term, slope = term;
        for (int k = 2; k < SERIES_TERMS && fabsl(before) + fabsl(term) > 1e-24L; k++) {
            long double after = ((k - 2) * (k - 1) - p->degree_product) * h * before -
                                (k - 1) * (k - 1) * drift * term;
            before = term;
            term = after * scale / (k * (k - 1));
            value += term;
            slope += k * term;
        }
        *p = (legendre){p->degree_product, next, value, slope / h};
    }
}

/* The first correction of theta is cot(theta) / (8 (n + 1/2)^2). */
static double guess_gap(size_t n, size_t k) {
    double rho = n + 0.5, theta = (k - 0.25) * M_PI / rho;
    double half_sine = sin((theta + 1 / (8 * rho * rho * tan(theta))) / 2);
    return half_sine * half_sine;
}

static node end_node(legendre *p, size_t n, size_t k) {
    march_to(p, guess_gap(n, k));
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        long double step = -p->value / p->slope;
        march_to(p, p->s + step);
        if (fabsl(step) < 1e-11L * p->s)
            break;
    }
    long double s = 2 * k == n + 1 ? 0.5L : p->s;
    return (node){1 - 2 * s, s, 2 / (s * (1 - s) * p->slope * p->slope)};
}

/* P_n(cos theta) is a multiple of |S| cos((n + 1/2) theta - pi/4 + arg S) / sqrt(sin theta), where
 * S = sum_m h_m w^m and w = (1 - i cot theta) / 2. */
typedef struct {
    size_t n;
    double ratios[SERIES_TERMS]; /* h_m / h_(m-1) */
} stieltjes;

static stieltjes stieltjes_of(size_t n) {
    stieltjes series = {.n = n};
    for (int m = 1; m < SERIES_TERMS; m++)
        series.ratios[m] = (m - 0.5) * (m - 0.5) / (m * (n + m + 0.5));
    return series;
}

/* arg S, and its derivative in theta. */
static double phase_lag(const stieltjes *series, double sine, double cosine, double *slope) {
    double cotangent = cosine / sine, term_re = 1, term_im = 0;
    double sum_re = 1, sum_im = 0, derivative_re = 0, derivative_im = 0; /* S and dS / dw */
    for (int m = 1; m < SERIES_TERMS && fabs(term_re) + fabs(term_im) > 1e-18; m++) {
        double re = term_re * series->ratios[m], im = term_im * series->ratios[m];
        derivative_re += m * re;
        derivative_im += m * im;
        term_re = (re + im * cotangent) / 2;
        term_im = (im - re * cotangent) / 2;
        sum_re += term_re;
        sum_im += term_im;
    }
    *slope = (derivative_re * sum_re + derivative_im * sum_im) /
             (2 * sine * sine * (sum_re * sum_re + sum_im * sum_im));
    return atan(sum_im / sum_re);
}

/* Newton's method on the phase, in theta or, near the middle, in pi/2 - theta. The weight is
 * pi sin(theta) over the slope of the phase. */
static node inner_node(const stieltjes *series, size_t k) {
    double rho = series->n + 0.5;
    bool central = 3 * k > series->n;
    int sign = central ? -1 : 1;
    long double target = NUFHT_PI_LONG * (central ? (series->n + 1 - 2 * k) / 2.0 : k - 0.25);
    double angle = (double)target / rho, sine, cosine, slope, step;
    /* The last step is taken to first order, and must not change the slope. */
    double last_step = k * M_PI / rho * (k < 1000 ? 1e-15 * k * k : 1e-9);
    for (int i = 0;; i++) {
        double sin_angle = sin(angle), cos_angle = cos(angle);
        sine = central ? cos_angle : sin_angle;
        cosine = central ? sin_angle : cos_angle;
        double lag = phase_lag(series, sine, cosine, &slope);
        step = (double)(sign * (target - (long double)rho * angle) - lag) / (rho + slope);
        if (fabs(step) <= last_step || i == MAX_ITERATIONS)
            break;
        angle += sign * step;
    }
    long double x = (long double)cosine - step * sine, y = (long double)sine + step * cosine;
    return (node){x, y * y / (2 * (1 + x)), NUFHT_PI_LONG * y / ((long double)rho + slope)};
}

nufht_status nufht_gauss_legendre(size_t n, double a, double b, double *nodes, double *weights) {
    nufht_status status = nufht_check_arrays(n, nodes, weights);
    if (status != NUFHT_OK)
        return status;
    if (!(a < b) || !isfinite(b - a))
        return NUFHT_ERROR_BAD_INTERVAL;
    if (n == 0)
        return NUFHT_OK;
    long double width = (long double)b - a, middle = a + width / 2;
    legendre p = start_at(n, guess_gap(n, 1));
    stieltjes series = stieltjes_of(n);
    for (size_t k = 1; k <= n - n / 2; k++) {
        node at = k <= END_NODES ? end_node(&p, n, k) : inner_node(&series, k);
        bool near_end = at.x > 0.5L;
        nodes[k - 1] = (double)(near_end ? a + width * at.gap : middle - width / 2 * at.x);
        nodes[n - k] = (double)(near_end ? b - width * at.gap : middle + width / 2 * at.x);
        weights[k - 1] = weights[n - k] = (double)(width / 2 * at.weight);
    }
    return NUFHT_OK;
}
