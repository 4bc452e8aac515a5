/* What one would use without this library. */
#ifndef VARIANTS_BASELINES_H
#define VARIANTS_BASELINES_H

#include "experiments/harness/problem.h"
#include "experiments/harness/timing.h"

/* Times the sum of a prepared problem into task->g, or says why it is skipped. */
typedef timing baseline_function(problem *task, const settings *run);

/* A loop over libm's j0 or jn, on one thread. */
baseline_function baseline_libm;

/* GSL's stored matrix, for square problems on Fourier-Bessel points. */
baseline_function baseline_gsl_dht;

#endif
