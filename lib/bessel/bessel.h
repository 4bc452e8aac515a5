/* J_nu(x), one value at a time, for -1 < nu <= 1e6 and x >= 0. As x grows, the regimes are the
 * power series, Debye's decaying expansion, Taylor series about anchors on either side of the
 * turning point x = nu, and Debye's oscillating expansion. */
#ifndef NUFHT_BESSEL_H
#define NUFHT_BESSEL_H

#define NUFHT_PI_LONG 3.14159265358979323846264338327950288L

/* Where each regime ends. The decaying one is empty at low orders. */
typedef struct {
    double series, decaying, turning;
} nufht_bessel_edges;

enum { NUFHT_ANCHOR_TERMS = 22, NUFHT_MAX_ANCHORS = 72 };

/* J(centre + radius t) = sum_k taylor[k] t^k, for |t| <= 1. */
typedef struct {
    double centre, radius, taylor[NUFHT_ANCHOR_TERMS];
} nufht_anchor;

/* One order. It lays anchors as they are needed, so it serves one thread; values do not depend on
 * the order in which they are asked for. */
typedef struct {
    double nu;
    nufht_bessel_edges edges;
    long double log_gamma;    /* of nu + 1 */
    double reached;           /* the anchors cover edges.decaying ... reached */
    long double value, slope; /* J and J' there */
    int anchor_count;
    nufht_anchor anchors[NUFHT_MAX_ANCHORS];
} nufht_bessel;

nufht_bessel_edges nufht_bessel_edges_of(double nu);

/* An x below which J_nu(x) < exp(-exponent), for nu > 0. */
double nufht_bessel_decayed_below(double nu, double exponent);

void nufht_bessel_init(nufht_bessel *bessel, double nu);

/* The wider range holds values, and products omega r, that would underflow in a double. Beyond the
 * decaying regime x is rounded to a double. */
long double nufht_bessel_at(nufht_bessel *bessel, long double x);

/* ---- The regimes ---- */

/* J = modulus cos(x + lag - (nu / 2 + 1 / 4) pi), where the lag falls to 0 as x grows. */
typedef struct {
    double modulus;
    long double lag;
} nufht_polar;

/* (x/2)^nu / Gamma(nu + 1), the first term of the power series. */
long double nufht_bessel_leading_term(const nufht_bessel *bessel, long double x);

long double nufht_debye_decaying(long double nu, long double x);
nufht_polar nufht_debye_oscillating(double nu, double x);

/* Lays the next anchor, from bessel->reached on. */
void nufht_lay_anchor(nufht_bessel *bessel);
double nufht_anchor_at(const nufht_anchor *anchor, double x);

#endif
