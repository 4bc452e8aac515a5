#include "experiments/harness/timing.h"

#include "experiments/harness/fail.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { FEWEST_REPEATS = 3, MOST_REPEATS = 50 };

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Counts every repeat at the fastest one's time, so that an interruption costs none. */
static bool wants_more(const timing *time, double budget) {
    return !time->skipped && (time->repeats * time->seconds < budget ||
                              (time->repeats < FEWEST_REPEATS && time->seconds < 2 * budget));
}

static void repeat(const timed_job *job, timing *time, double *totals) {
    double start = clock_seconds();
    const char *skipped = job->set_up ? job->set_up(job->context) : NULL;
    double ready = clock_seconds();
    if (!skipped)
        skipped = job->execute(job->context);
    double done = clock_seconds();
    if (job->tear_down)
        job->tear_down(job->context);
    if (skipped) {
        *time = (timing){.skipped = skipped};
        return;
    }
    time->setup_seconds = fmin(time->setup_seconds, ready - start);
    time->execute_seconds = fmin(time->execute_seconds, done - ready);
    time->seconds = fmin(time->seconds, done - start);
    totals[time->repeats++] = done - start;
}

void time_jobs(size_t count, const timed_job *jobs, double budget, timing *times) {
    double(*totals)[MOST_REPEATS] = allocate(count, sizeof *totals);
    for (size_t i = 0; i < count; i++)
        times[i] =
            (timing){.setup_seconds = INFINITY, .execute_seconds = INFINITY, .seconds = INFINITY};
    for (int turn = 0; turn < MOST_REPEATS; turn++)
        for (size_t i = 0; i < count; i++)
            if (turn == 0 || wants_more(&times[i], budget))
                repeat(&jobs[i], &times[i], totals[i]);
    for (size_t i = 0; i < count; i++)
        if (!times[i].skipped)
            times[i].spread =
                gsl_stats_median(totals[i], 1, (size_t)times[i].repeats) / times[i].seconds - 1;
    free(totals);
}

timing time_job(const timed_job *job, double budget) {
    timing time;
    time_jobs(1, job, budget, &time);
    return time;
}

void put_timing(table *rows, const timing *time) {
    put_text(rows, "status", time->skipped ? "skipped" : "ok");
    if (time->skipped) {
        fprintf(stderr, "    skipped: %s\n", time->skipped);
        put_text(rows, "note", time->skipped);
        return;
    }
    put_rounded(rows, "seconds", time->seconds);
    put_rounded(rows, "setup_seconds", time->setup_seconds);
    put_rounded(rows, "execute_seconds", time->execute_seconds);
    if (time->repeats > 1)
        put_rounded(rows, "spread", time->spread);
    put_number(rows, "repeats", time->repeats);
}
