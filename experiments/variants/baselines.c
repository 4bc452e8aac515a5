#include "experiments/variants/baselines.h"

#include "experiments/harness/fail.h"

#include <gsl/gsl_dht.h>
#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* At these sizes each takes some tens of seconds. */
static const double MOST_LIBM_TERMS = 0x1p29;
enum { MOST_DHT_POINTS = 4096 };

static const char *loop_over_libm(void *context) {
    problem *task = context;
    int order = (int)task->order;
    for (size_t j = 0; j < task->m; j++) {
        double sum = 0;
        for (size_t k = 0; k < task->n; k++) {
            double x = task->omega[j] * task->r[k];
            sum += task->c[k] * (order ? jn(order, x) : j0(x));
        }
        task->g[j] = sum;
    }
    return NULL;
}

timing baseline_libm(problem *task, const settings *run) {
    if (task->order != floor(task->order))
        return (timing){.skipped = "libm has only integer orders"};
    if ((double)task->n * task->m > MOST_LIBM_TERMS)
        return (timing){.skipped = "too many terms for a loop over libm"};
    return time_job(&(timed_job){.execute = loop_over_libm, .context = task}, run->repeat_seconds);
}

typedef struct {
    problem *task;
    gsl_dht *dht;
    double *samples;
} dht_job;

static const char *create_dht(void *context) {
    dht_job *job = context;
    job->dht = gsl_dht_new(job->task->n, job->task->order, 1);
    return job->dht ? NULL : "gsl_dht_new failed";
}

/* gsl_dht_apply weighs sample k by 2 / (j_(n+1) J_(nu+1)(j_k))^2, which is divided out first. */
static const char *apply_dht(void *context) {
    dht_job *job = context;
    for (size_t k = 0; k < job->task->n; k++)
        job->samples[k] = job->task->c[k] * job->dht->J2[k + 1] * pow(job->dht->kmax, 2) / 2;
    return gsl_dht_apply(job->dht, job->samples, job->task->g) ? "gsl_dht_apply failed" : NULL;
}

static void free_dht(void *context) {
    dht_job *job = context;
    if (job->dht)
        gsl_dht_free(job->dht);
}

timing baseline_gsl_dht(problem *task, const settings *run) {
    if (strcmp(task->points, "fourier-bessel") != 0 || task->n != task->m || task->order < 0)
        return (timing){.skipped = "gsl_dht needs fourier-bessel points and an order of 0 or more"};
    if (task->n > MOST_DHT_POINTS)
        return (timing){.skipped = "too many points for gsl_dht"};
    /* At high orders its Bessel functions underflow, which GSL's own handler takes for fatal. */
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    dht_job job = {task, NULL, allocate(task->n, sizeof *job.samples)};
    timing time =
        time_job(&(timed_job){create_dht, apply_dht, free_dht, &job}, run->repeat_seconds);
    gsl_set_error_handler(handler);
    free(job.samples);
    return time;
}
