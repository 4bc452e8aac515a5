/* What a plan of nufht.h holds. */
#ifndef NUFHT_PLAN_H
#define NUFHT_PLAN_H

#include "lib/input.h"
#include "lib/partition.h"

struct nufht_plan {
    nufft_pool pool;
    nufht_context context;
    double given_order; /* context.nu, or its negative */
    nufht_arranged r, omega;
    nufht_partition partition;
    double *scratch;
    /* Room for `staged` real vectors on both sides, for data that methods cannot take as it is. */
    double *staging;
    size_t staged;
};

#endif
