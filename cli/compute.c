#include "cli/job.h"

#include <math.h>
#include <stdlib.h>

#include "cli/progress.h"
#include "lib/nufht_integral.h"

enum { DESCRIPTION_SIZE = 1 << 16 };

static void show_description(const char *text) {
    size_t length = strlen(text);
    if (length > 0)
        fprintf(stderr, "%s%s", text, text[length - 1] == '\n' ? "" : "\n");
}

static void warn_of_floor(double tol, double error_floor) {
    fprintf(stderr,
            "nufht: warning: the tolerance %g is below the floor of %.2g that rounding leaves for "
            "these points and frequencies\n",
            tol, error_floor);
}

static nufht_status sum(job *work, char *description) {
    const arguments *given = &work->given;
    const data_table *table = &work->table;
    nufht_plan *plan;
    progress_begin("planning the sum", 0);
    nufht_status status = nufht_plan_create(&plan, given->order, table->rows, table->values,
                                            work->m, work->omega, &given->options);
    progress_end();
    if (status != NUFHT_OK)
        return status;
    if (description) {
        nufht_plan_describe(plan, description, DESCRIPTION_SIZE);
        show_description(description);
    }
    if (given->options.tol < nufht_plan_error_floor(plan))
        warn_of_floor(given->options.tol, nufht_plan_error_floor(plan));
    progress_begin("summing", 0);
    status = nufht_execute(plan, work->count, data_table_column(table, 1), work->g);
    progress_end();
    nufht_plan_destroy(plan);
    return status;
}

static void show_report(const arguments *given, const nufht_integral_report *report) {
    for (unsigned flag = 1; flag != 0 && flag <= report->warnings; flag *= 2) {
        if (!(report->warnings & flag))
            continue;
        bool offer_taper = flag == NUFHT_WARNING_NOT_DECAYED && !given->taper;
        if (flag == NUFHT_WARNING_BELOW_FLOOR)
            warn_of_floor(given->options.tol, report->error_floor);
        else
            fprintf(stderr, "nufht: warning: %s%s\n", nufht_warning_message(flag),
                    offer_taper ? " (see --taper)" : "");
    }
    if (given->explain || report->relative_error > given->options.tol)
        fprintf(stderr, "nufht: the estimated error is %.2g, or %.2g of the largest |g|\n",
                report->error, report->relative_error);
}

static nufht_status integrate(job *work, char *description) {
    const arguments *given = &work->given;
    const data_table *table = &work->table;
    nufht_integral_options options = nufht_default_integral_options();
    options.transform = given->options;
    options.taper = given->taper ? NUFHT_USUAL_TAPER : 0;
    options.description = description;
    options.description_size = description ? DESCRIPTION_SIZE : 0;
    nufht_integral_kind kind = !given->dimension ? NUFHT_INTEGRAL_HANKEL
                               : given->inverse  ? NUFHT_INTEGRAL_INVERSE_FOURIER
                                                 : NUFHT_INTEGRAL_FOURIER;
    nufht_integral_report report;
    progress_begin("integrating", 0);
    nufht_status status = nufht_integrate_samples(
        kind, given->dimension ? (double)given->dimension : given->order, work->count, table->rows,
        table->values, data_table_column(table, 1), work->m, work->omega, work->g, NULL, &options,
        &report);
    progress_end();
    if (status != NUFHT_OK)
        return status;
    if (description)
        show_description(description);
    show_report(given, &report);
    return NUFHT_OK;
}

bool compute(job *work, complaint *why) {
    static char description[DESCRIPTION_SIZE];
    work->g = calloc(work->m, work->count * sizeof *work->g);
    if (!work->g)
        return complain(why, "out of memory for the result at %zu frequencies", work->m);
    nufht_status status = (work->given.action == ACTION_SUM ? sum : integrate)(
        work, work->given.explain ? description : NULL);
    if (status != NUFHT_OK)
        return explain_status(work, status, why);
    for (size_t i = 0; i < work->count * work->m; i++)
        if (!isfinite(work->g[i]))
            return complain(why, "the result at omega = %g overflows a double; scale the data down",
                            work->omega[i % work->m]);
    return true;
}
