#include "experiments/harness/timing.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <time.h>

enum { MOST_REPEATS = 50 };

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

timing time_job(const timed_job *job, double budget) {
    timing time = {.setup_seconds = INFINITY, .execute_seconds = INFINITY, .seconds = INFINITY};
    double totals[MOST_REPEATS], spent = 0;
    do {
        double start = clock_seconds();
        const char *skipped = job->set_up ? job->set_up(job->context) : NULL;
        double ready = clock_seconds();
        if (!skipped)
            skipped = job->execute(job->context);
        double done = clock_seconds();
        if (job->tear_down)
            job->tear_down(job->context);
        if (skipped)
            return (timing){.skipped = skipped};
        time.setup_seconds = fmin(time.setup_seconds, ready - start);
        time.execute_seconds = fmin(time.execute_seconds, done - ready);
        time.seconds = fmin(time.seconds, done - start);
        spent += totals[time.repeats++] = done - start;
    } while (spent < budget && time.repeats < MOST_REPEATS);
    time.spread = gsl_stats_median(totals, 1, (size_t)time.repeats) / time.seconds - 1;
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
