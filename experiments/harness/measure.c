#include "experiments/harness/measure.h"

#include "experiments/harness/fail.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

typedef struct {
    problem *task;
    nufht_options options;
    nufht_plan *plan;
    measurement result;
} transform_job;

const char *reason_to_skip(nufht_status status) {
    if (status == NUFHT_ERROR_MEMORY_LIMIT || status == NUFHT_ERROR_OUT_OF_MEMORY ||
        status == NUFHT_ERROR_TOO_LARGE || status == NUFHT_ERROR_ORDER_NOT_COVERED)
        return nufht_status_message(status);
    require(status, "the transform");
    return NULL;
}

static const char *plan(void *context) {
    transform_job *job = context;
    const problem *task = job->task;
    return reason_to_skip(nufht_plan_create(&job->plan, task->order, task->n, task->r, task->m,
                                            task->omega, &job->options));
}

static const char *execute(void *context) {
    transform_job *job = context;
    return reason_to_skip(nufht_execute(job->plan, 1, job->task->c, job->task->g));
}

static void inspect_and_destroy(void *context) {
    transform_job *job = context;
    if (job->plan) {
        job->result.expected_error = nufht_plan_expected_error(job->plan);
        job->result.plan_bytes = nufht_plan_bytes(job->plan);
        job->result.main_method = nufht_plan_method(job->plan);
    }
    nufht_plan_destroy(job->plan);
}

measurement measure_transform(const settings *run, problem *task, nufht_options options) {
    if (!problem_prepare(task, run))
        return (measurement){.time.skipped = "the points alone do not fit in the run's memory"};
    size_t room = run->max_bytes - problem_bytes(task);
    if (options.max_bytes == 0 || options.max_bytes > room)
        options.max_bytes = room;
    /* No method inherits another's answer, or pays for the first touch of the output. */
    for (size_t j = 0; j < task->m; j++)
        task->g[j] = NAN;
    transform_job job = {.task = task, .options = options};
    timing time =
        time_job(&(timed_job){plan, execute, inspect_and_destroy, &job}, run->repeat_seconds);
    job.result.time = time;
    job.result.error = time.skipped ? NAN : problem_error(task);
    return job.result;
}

static double width(size_t count, const double *values) {
    double least, most;
    gsl_stats_minmax(&least, &most, values, 1, count);
    return most - least;
}

measurement put_measured_transform(table *rows, const settings *run, problem *task,
                                   nufht_options options) {
    measurement result = measure_transform(run, task, options);
    put_text(rows, "points", task->points);
    put_number(rows, "order", task->order);
    put_number(rows, "n", task->n);
    put_number(rows, "m", task->m);
    if (task->r)
        put_rounded(rows, "p", width(task->n, task->r) * width(task->m, task->omega));
    put_number(rows, "tol", options.tol);
    put_text(rows, "method", nufht_method_name(options.method));
    put_timing(rows, &result.time);
    if (result.time.skipped)
        return result;
    put_rounded(rows, "error", result.error);
    put_rounded(rows, "expected_error", result.expected_error);
    put_number(rows, "nonzeros", task->nonzeros);
    put_number(rows, "sampled_rows", task->sample_count);
    put_number(rows, "plan_bytes", result.plan_bytes);
    put_text(rows, "main_method", nufht_method_name(result.main_method));
    return result;
}
