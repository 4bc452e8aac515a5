#include "lib/subdivision/choice.h"

#include "lib/subdivision/local.h"

#include <math.h>

nufht_scheme nufht_subdivision_scheme(double nu, const nufht_options *options, nufht_side r,
                                      nufht_side omega) {
    nufht_expansions expansions =
        nufht_safe_expansions((int)nu, options->tol, options->hankel_terms);
    return (nufht_scheme){expansions,
                          {r, omega, expansions.z, options->split, options->min_size, -1}};
}

static nufht_hankel_settings hankel_settings(const nufht_options *options, int M) {
    nufht_hankel_settings settings = {2 * M, nufft_default_options()};
    settings.nufft.tol = options->tol;
    settings.nufft.oversampling = options->oversampling;
    settings.nufft.kernel = (nufft_kernel)options->kernel;
    return settings;
}

nufht_choice nufht_subdivision_choose(const nufht_context *context, const nufht_scheme *scheme,
                                      nufht_block block) {
    const nufht_expansions *expansions = &scheme->expansions;
    nufht_side r = nufht_columns_of(&scheme->cutting, block);
    nufht_side omega = nufht_rows_of(&scheme->cutting, block);
    nufht_choice choice = {block.kind, r, omega, .nanoseconds = INFINITY};
    if (block.kind == NUFHT_BLOCK_LOCAL) {
        choice.L = nufht_block_wimp_terms(expansions, nufht_last(r) * nufht_last(omega));
        choice.nanoseconds = nufht_local_block_cost(context, r, omega, choice.L).apply;
    } else if (block.kind == NUFHT_BLOCK_ASYMPTOTIC) {
        int M = context->options.hankel_terms == NUFHT_TERMS_PER_BLOCK
                    ? nufht_block_hankel_terms(expansions, nufht_first(r) * nufht_first(omega))
                    : expansions->M;
        choice.hankel = hankel_settings(&context->options, M);
        choice.nanoseconds = nufht_hankel_block_point_cost(context, r, omega, choice.hankel);
    }
    double direct = nufht_direct.estimate(context, r, omega).apply;
    if (direct <= choice.nanoseconds) {
        choice.kind = NUFHT_BLOCK_DIRECT;
        choice.nanoseconds = direct;
    }
    return choice;
}

/* The estimate cuts this deep, and models what is still mixed. */
enum { ESTIMATED_LEVELS = 3 };

typedef struct {
    const nufht_context *context;
    nufht_scheme scheme;
    nufht_cost total;
} tally;

/* Each further level passes over the points about once with each expansion, and halves the area. */
static nufht_cost mixed_cost(const tally *sum, nufht_side r, nufht_side omega) {
    const nufht_context *context = sum->context;
    const nufht_expansions *expansions = &sum->scheme.expansions;
    nufht_cost cost = nufht_direct.estimate(context, r, omega);
    double per_level = nufht_hankel_block_point_cost(
        context, r, omega, hankel_settings(&context->options, expansions->M));
    if (per_level < cost.apply)
        cost.apply = per_level * (1 + log2(cost.apply / per_level) / 2);
    return cost;
}

static nufht_cost block_cost(const tally *sum, nufht_block block) {
    nufht_choice choice = nufht_subdivision_choose(sum->context, &sum->scheme, block);
    if (block.kind == NUFHT_BLOCK_MIXED)
        return mixed_cost(sum, choice.r, choice.omega);
    if (choice.kind == NUFHT_BLOCK_LOCAL)
        return nufht_local_block_cost(sum->context, choice.r, choice.omega, choice.L);
    if (choice.kind == NUFHT_BLOCK_ASYMPTOTIC)
        return nufht_hankel_block_cost(sum->context, choice.r, choice.omega, choice.hankel);
    return nufht_direct.estimate(sum->context, choice.r, choice.omega);
}

static void add_cost(void *context, nufht_block block) {
    tally *sum = context;
    if (nufht_cutting_cuts(&sum->scheme.cutting, block))
        return;
    nufht_cost cost = block_cost(sum, block);
    /* The dearest part of planning, the table of the direct blocks, is shared. */
    sum->total.plan = fmax(sum->total.plan, cost.plan);
    sum->total.apply += cost.apply;
    sum->total.state_bytes += cost.state_bytes;
    sum->total.scratch_bytes = fmax(sum->total.scratch_bytes, cost.scratch_bytes);
}

nufht_cost nufht_subdivision_estimate(const nufht_context *context, nufht_side r,
                                      nufht_side omega) {
    if (!nufht_subdivision_covers(context->nu))
        return (nufht_cost){INFINITY, INFINITY, 0, 0};
    tally sum = {context,
                 .scheme = nufht_subdivision_scheme(context->nu, &context->options, r, omega)};
    sum.scheme.cutting.split = NUFHT_SPLIT_SAMPLED; /* the exact rule visits every point */
    sum.scheme.cutting.max_level = ESTIMATED_LEVELS;
    nufht_cutting_walk(&sum.scheme.cutting, add_cost, &sum);
    return sum.total;
}
