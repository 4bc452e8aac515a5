#include "lib/auto/quote.h"

#include <math.h>

const nufht_algorithm *const nufht_candidates[NUFHT_CANDIDATES] = {
    &nufht_direct, &nufht_series, &nufht_mellin, &nufht_asymptotic};

/* Two executions keep both the first one and later ones close to their best. */
static const double executions_of_a_plan = 2;
static const double nanoseconds_per_fresh_byte = 0.3;
/* No fast method is set up in less, so a cheaper block is not worth their estimates. */
static const double least_fast_nanoseconds = 5000;
/* What each further thread adds to the speed, and how many are counted on. */
static const double thread_efficiency = 0.75, most_threads = 8;

double nufht_total_cost(const nufht_context *context, const nufht_algorithm *algorithm,
                        nufht_cost cost) {
    double threads = fmin(context->options.threads, most_threads);
    double busy = fmax(1, fmin(cost.apply / algorithm->work_per_thread, threads));
    double execution = cost.apply / (1 + thread_efficiency * (busy - 1));
    return cost.plan + (context->single_use ? 1 : executions_of_a_plan) * execution +
           nanoseconds_per_fresh_byte * (cost.state_bytes + cost.scratch_bytes);
}

nufht_quote nufht_quote_block(const nufht_context *context, nufht_side r, nufht_side omega,
                              double scratch_limit) {
    nufht_cost estimate = nufht_direct.estimate(context, r, omega);
    double direct = nufht_total_cost(context, &nufht_direct, estimate), fast = INFINITY;
    nufht_quote quote = {&nufht_direct, direct, 0, direct};
    for (int i = 1; i < NUFHT_CANDIDATES && direct > least_fast_nanoseconds; i++) {
        estimate = nufht_candidates[i]->estimate(context, r, omega);
        double cost = nufht_total_cost(context, nufht_candidates[i], estimate);
        double excess = estimate.scratch_bytes / scratch_limit;
        if (excess <= 1 && cost < quote.cost)
            quote = (nufht_quote){nufht_candidates[i], cost, estimate.state_bytes, 0};
        /* Tiles that fit would visit each point about sqrt(excess) times. */
        fast = fmin(fast, cost * sqrt(fmax(excess, 1)));
    }
    double gap = direct > least_fast_nanoseconds ? fmin(log(fast / direct), 100) : 0;
    quote.promise = fast <= direct ? fast : direct * (1 + 0.01 * gap);
    return quote;
}
