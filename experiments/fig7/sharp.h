/* The case that the paper calls intractable: a forcing that needs angular orders past 1000. */
#ifndef FIG7_SHARP_H
#define FIG7_SHARP_H

#include "experiments/harness/study.h"

void study_sharp_forcing(study *s, const settings *run, double kappa);

#endif
