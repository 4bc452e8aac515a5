/* The matrix cut into blocks, each with the algorithm that will apply it. */
#ifndef NUFHT_PARTITION_H
#define NUFHT_PARTITION_H

#include "lib/method.h"
#include "lib/nufht_inspect.h"

typedef struct {
    nufht_side r, omega;
    const nufht_algorithm *algorithm;
    void *state;
} nufht_part;

typedef struct {
    nufht_part *parts;
    size_t count;
} nufht_partition;

/* A line of the table in methods.c. */
typedef struct {
    const char *name;
    const nufht_algorithm *algorithm; /* NULL: chosen block by block */
    nufht_block_kind kind;
    bool peels_series;         /* small rows and columns come from the power series */
    bool (*covers)(double nu); /* NULL: every order */
    double error_ratio;        /* its bound on the relative error, over tol */
} nufht_method_entry;

const nufht_method_entry *nufht_method_entry_of(nufht_method method);

/* The kind of an algorithm's blocks, and the method that it belongs to. */
nufht_block_kind nufht_kind_of(const nufht_algorithm *algorithm);
nufht_method nufht_method_of(const nufht_algorithm *algorithm);

/* Cuts a matrix that is not empty as context->options.method asks. Leaves the states unset. */
nufht_status nufht_cut_matrix(nufht_context *context, nufht_side r, nufht_side omega,
                              nufht_partition *partition);

#endif
