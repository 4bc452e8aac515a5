/* The smooth steps in Mellin frequency tau that cut the kernel into octaves. */
#ifndef NUFHT_STEP_H
#define NUFHT_STEP_H

/* erfc((tau - centre) / width) / 2, taken as exactly 1 below `start` and 0 above `end`. Those lie
 * within NUFHT_STEP_RANGE widths of the centre. */
typedef struct {
    double start, centre, end, width;
} nufht_step;

#define NUFHT_STEP_RANGE 7.5
/* t = (slope x - pivot) / (x + pivot) maps 0 ... NUFHT_STEP_RANGE to -1 ... 1. */
#define NUFHT_STEP_PIVOT 3.75
#define NUFHT_STEP_SLOPE (1 + 2 * NUFHT_STEP_PIVOT / NUFHT_STEP_RANGE)

enum { NUFHT_STEP_TERMS = 18 };

/* exp(x^2) erfc(x) / 2 in powers of t, to 1e-15. Fitted on first use and then shared. */
const double *nufht_step_fit(void);

#endif
