/* The time and the error of one transform. */
#ifndef HARNESS_MEASURE_H
#define HARNESS_MEASURE_H

#include "experiments/harness/problem.h"
#include "experiments/harness/timing.h"

typedef struct {
    timing time;
    double error, expected_error;
    size_t plan_bytes;
    nufht_method main_method; /* the one that did most of the work */
} measurement;

/* Prepares the problem, then times plan and execution. The plan may take the memory that the
 * problem's arrays leave. */
measurement measure_transform(const settings *run, problem *task, nufht_options options);

/* NULL for NUFHT_OK, and the message for a case that does not fit in memory or an order that the
 * method does not cover. Any other status is a fault, and ends the run. */
const char *reason_to_skip(nufht_status status);

#define MEASUREMENT_COLUMNS                                                                        \
    "points,order,n,m,p,tol,method," TIMING_COLUMNS                                                \
    ",error,expected_error,nonzeros,sampled_rows,plan_bytes,main_method"

/* Measures the transform and fills MEASUREMENT_COLUMNS. The caller ends the row. */
measurement put_measured_transform(table *rows, const settings *run, problem *task,
                                   nufht_options options);

#endif
