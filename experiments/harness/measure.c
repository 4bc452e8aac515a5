#include "experiments/harness/measure.h"

#include "experiments/harness/fail.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

const char *reason_to_skip(nufht_status status) {
    if (status == NUFHT_ERROR_MEMORY_LIMIT || status == NUFHT_ERROR_OUT_OF_MEMORY ||
        status == NUFHT_ERROR_TOO_LARGE || status == NUFHT_ERROR_ORDER_NOT_COVERED)
        return nufht_status_message(status);
    require(status, "the transform");
    return NULL;
}

static const char *plan(void *context) {
    trial *t = context;
    const problem *task = t->task;
    nufht_plan *made = NULL;
    nufht_status status =
        nufht_plan_create(&made, task->order, task->n, task->r, task->m, task->omega, &t->options);
    t->state = made;
    return reason_to_skip(status);
}

static const char *execute(void *context) {
    trial *t = context;
    return reason_to_skip(nufht_execute(t->state, 1, t->task->c, t->task->g));
}

static void inspect_and_destroy(void *context) {
    trial *t = context;
    if (t->state) {
        t->expected_error = nufht_plan_expected_error(t->state);
        t->plan_bytes = nufht_plan_bytes(t->state);
        t->main_method = nufht_plan_method(t->state);
    }
    nufht_plan_destroy(t->state);
}

static const timed_job LIBRARY = {plan, execute, inspect_and_destroy, NULL};

static const timed_job *steps_of(const trial *t) {
    return t->baseline ? t->baseline : &LIBRARY;
}

/* No trial inherits another's answer, or pays for the first touch of the output. */
static void clear_output(problem *task) {
    for (size_t j = 0; j < task->m; j++)
        task->g[j] = NAN;
}

static void check_and_tear_down(void *context) {
    trial *t = context;
    t->error = problem_error(t->task);
    clear_output(t->task);
    if (steps_of(t)->tear_down)
        steps_of(t)->tear_down(t);
    t->state = NULL;
}

void measure_trials(const settings *run, problem *task, size_t count, trial *trials) {
    bool fits = problem_prepare(task, run);
    timed_job *jobs = allocate(count, sizeof *jobs);
    timing *times = allocate(count, sizeof *times);
    for (size_t i = 0; i < count; i++) {
        trial *t = &trials[i];
        t->task = task;
        t->options.max_bytes = run->max_bytes - problem_bytes(task);
        jobs[i] = (timed_job){steps_of(t)->set_up, steps_of(t)->execute, check_and_tear_down, t};
        times[i].skipped = "the points alone do not fit in the run's memory";
    }
    if (fits) {
        clear_output(task);
        time_jobs(count, jobs, run->repeat_seconds, times);
    }
    for (size_t i = 0; i < count; i++)
        trials[i].time = times[i];
    free(times);
    free(jobs);
}

trial measure_transform(const settings *run, problem *task, nufht_options options) {
    trial t = {.options = options};
    measure_trials(run, task, 1, &t);
    return t;
}

static double width(size_t count, const double *values) {
    double least, most;
    gsl_stats_minmax(&least, &most, values, 1, count);
    return most - least;
}

void put_trial(table *rows, const trial *measured) {
    const problem *task = measured->task;
    put_text(rows, "points", task->points);
    put_number(rows, "order", task->order);
    put_number(rows, "n", task->n);
    put_number(rows, "m", task->m);
    if (task->r)
        put_rounded(rows, "p", width(task->n, task->r) * width(task->m, task->omega));
    if (!measured->baseline) {
        put_number(rows, "tol", measured->options.tol);
        put_text(rows, "method", nufht_method_name(measured->options.method));
    }
    put_timing(rows, &measured->time);
    if (measured->time.skipped)
        return;
    put_rounded(rows, "error", measured->error);
    put_number(rows, "nonzeros", task->nonzeros);
    put_number(rows, "sampled_rows", task->sample_count);
    if (measured->baseline)
        return;
    put_rounded(rows, "expected_error", measured->expected_error);
    put_number(rows, "plan_bytes", measured->plan_bytes);
    put_text(rows, "main_method", nufht_method_name(measured->main_method));
}
