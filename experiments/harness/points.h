/* The named point sets. Adding one is a function and a line in POINT_SETS. */
#ifndef HARNESS_POINTS_H
#define HARNESS_POINTS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    double order;
    size_t n, m;
    double p; /* max r times max omega, for the sets that leave it free; 0: pi max(n, m) */
    uint64_t seed;
} point_request;

typedef struct {
    const char *name, *description;
    void (*fill)(const point_request *request, double *r, double *omega);
} point_set;

/* Ends with an entry whose name is NULL. */
extern const point_set POINT_SETS[];

/* NULL if there is none of that name. */
const point_set *point_set_named(const char *name);

/* From `first` to `last`, both included. */
void fill_equispaced(size_t count, double first, double last, double *values);
void fill_log_spaced(size_t count, double first, double last, double *values);

#endif
