#include "experiments/harness/compare.h"

#include <stdio.h>

void compare_methods(const comparison *where, problem *task, double tol, unsigned methods) {
    char product[32] = "";
    if (task->p > 0)
        snprintf(product, sizeof product, ", p = %.2g", task->p);
    for (nufht_method method = 0; nufht_method_name(method); method++) {
        if (!(methods & 1u << method) ||
            !study_case(where->cases, "%s, order %g, n = %zu, m = %zu%s, tol %g: %s", task->points,
                        task->order, task->n, task->m, product, tol, nufht_method_name(method)))
            continue;
        if (where->varied)
            put_text(where->rows, "varied", where->varied);
        trial measured =
            measure_transform(where->run, task, settings_options(where->run, method, tol));
        put_trial(where->rows, &measured);
        end_row(where->rows);
    }
}
