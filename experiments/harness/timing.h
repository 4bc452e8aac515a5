/* The one timing routine. */
#ifndef HARNESS_TIMING_H
#define HARNESS_TIMING_H

#include "experiments/harness/table.h"

/* set_up and execute return NULL, or a lasting string that says why the case is skipped. tear_down
 * follows every set_up, even one that gave up, and is not timed. Only execute must be there. */
typedef struct {
    const char *(*set_up)(void *context);
    const char *(*execute)(void *context);
    void (*tear_down)(void *context);
    void *context;
} timed_job;

typedef struct {
    const char *skipped;                   /* why, or NULL if the job ran */
    double setup_seconds, execute_seconds; /* the least of each over the repeats */
    double seconds;                        /* the least of their sum */
    double spread;                         /* the median of the sum over its least, minus 1 */
    int repeats;
} timing;

/* Repeats the whole job to fill `budget` seconds, and at least three times unless it takes twice
 * that long: then it runs once. */
timing time_job(const timed_job *job, double budget);

/* The same for several jobs, which take turns: a machine's speed drifts, and should do so for all
 * of them alike. */
void time_jobs(size_t count, const timed_job *jobs, double budget, timing *times);

#define TIMING_COLUMNS "status,seconds,setup_seconds,execute_seconds,spread,repeats,note"
void put_timing(table *rows, const timing *time);

double clock_seconds(void);

#endif
