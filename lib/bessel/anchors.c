/* Taylor series of Bessel's equation, marched upwards in x through the turning point. That is
 * stable, since J grows and then oscillates. Steps follow the local wavelength, so their number is
 * bounded for every order. */
#include "lib/bessel/bessel.h"

#include <math.h>

enum { MARCH_TERMS = 26 };

/* The terms of y(x + h t) in powers of t, given y(x) and h y'(x) in the first two. They follow from
 * x^2 y'' + x y' + (x^2 - nu^2) y = 0. */
static void expand(long double nu, long double x, long double h, long double *terms) {
    long double u = h / x, wave = (x - nu) * (x + nu) * u * u, third = 2 * h * h * u;
    long double fourth = h * h * u * u;
    for (int k = 0; k + 2 < MARCH_TERMS; k++) {
        long double sum = (k * k * u * u + wave) * terms[k];
        if (k >= 1)
            sum += third * terms[k - 1];
        if (k >= 2)
            sum += fourth * terms[k - 2];
        terms[k + 2] =
            (sum + (k + 1) * (2 * k + 1) * u * terms[k + 1]) * (-1.0L / ((k + 1) * (k + 2)));
    }
}

static void march(nufht_bessel *bessel, double to, long double *terms) {
    long double h = (long double)to - bessel->reached, value = 0, slope = 0;
    terms[0] = bessel->value;
    terms[1] = bessel->slope * h;
    expand(bessel->nu, bessel->reached, h, terms);
    for (int k = MARCH_TERMS - 1; k >= 0; k--) {
        value += terms[k];
        slope += k * terms[k];
    }
    bessel->reached = to;
    bessel->value = value;
    bessel->slope = slope / h;
}

/* At most a radian or an e-fold, a part of the Airy scale nu^(1/3), and a seventh of the way to the
 * singularity at 0. An anchor therefore holds at most one zero. */
static double radius_from(double nu, double x) {
    double rate = sqrt(fabs((x - nu) * (x + nu))) / x;
    return fmin(fmin(1 / rate, 0.6 * cbrt(fabs(nu) + 4)), x / 7);
}

void nufht_lay_anchor(nufht_bessel *bessel) {
    nufht_anchor *anchor = &bessel->anchors[bessel->anchor_count++];
    long double terms[MARCH_TERMS];
    double radius = radius_from(bessel->nu, bessel->reached);
    anchor->centre = bessel->reached + radius;
    march(bessel, anchor->centre, terms);
    march(bessel, anchor->centre + radius, terms);
    anchor->radius = bessel->reached - anchor->centre;
    for (int k = 0; k < NUFHT_ANCHOR_TERMS; k++)
        anchor->taylor[k] = (double)terms[k];
}

double nufht_anchor_at(const nufht_anchor *anchor, double x) {
    double t = (x - anchor->centre) / anchor->radius, sum = 0;
    for (int k = NUFHT_ANCHOR_TERMS - 1; k >= 0; k--)
        sum = sum * t + anchor->taylor[k];
    return sum;
}
