/* The quadrature: Gauss-Legendre panels that never straddle an edge of the integrand's pieces and
 * resolve the kernel at the highest frequency. It is walked from left to right, never stored. */
#ifndef NUFHT_INTEGRAL_PANELS_H
#define NUFHT_INTEGRAL_PANELS_H

#include "lib/integral/integral.h"

enum { NUFHT_PANEL_RULES = 10, NUFHT_LARGEST_PANEL = 64 };

typedef struct {
    size_t n;
    double reach; /* the largest half-phase, omega width / 2, that it resolves */
    double nodes[NUFHT_LARGEST_PANEL], weights[NUFHT_LARGEST_PANEL]; /* on [0, 1] */
} nufht_panel_rule;

/* Equal panels side by side. */
typedef struct {
    size_t piece;
    double low, high;
    double panels; /* a double, since it may be absurd until it has been counted */
    int rule;
} nufht_panel_run;

typedef struct {
    const nufht_integrand *integrand;
    nufht_panel_rule rules[NUFHT_PANEL_RULES];
    double omega_max, taper_start;
    double growth;      /* r^s K(omega r) varies like a frequency of growth / r beside omega */
    double first_share; /* of a piece that begins at 0, the share left when grading stops */
    nufht_panel_run run;
    size_t done; /* panels of the run */
} nufht_panels;

nufht_status nufht_panels_start(nufht_panels *panels, const nufht_integral *integral,
                                const nufht_integrand *integrand);

/* The number of nodes, or any number above `limit` if there are more. */
double nufht_panels_count(const nufht_panels *panels, double limit);

/* Writes the nodes and tapered weights of as many panels as fit, and returns the number of nodes:
 * 0 at the end, provided that room >= NUFHT_LARGEST_PANEL. */
size_t nufht_panels_next(nufht_panels *panels, size_t room, double *r, double *weights);

/* 1 up to the start of the taper, then a squared cosine down to 0 at b. */
double nufht_taper(const nufht_panels *panels, double r);

#endif
