/* What every driver reads from its command line. */
#ifndef HARNESS_SETTINGS_H
#define HARNESS_SETTINGS_H

#include "lib/nufht.h"

#include <stddef.h>
#include <stdint.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

typedef enum { SCALE_SMOKE, SCALE_DEFAULT, SCALE_PAPER, SCALE_COUNT } study_scale;

typedef struct {
    study_scale scale;
    const char *results; /* the folder to write in */
    int threads;
    uint64_t seed;
    size_t max_bytes;      /* for the whole process */
    double repeat_seconds; /* a case is repeated until it has run this long */
    int argc;              /* the program's name and the arguments that are the driver's own */
    char **argv;
} settings;

#define SETTINGS_USAGE                                                                             \
    "[--scale=smoke|default|paper] [--results=DIR] [--threads=N] [--seed=N] [--memory-mb=N]"

/* Takes the options of SETTINGS_USAGE out of argv, and fails on a bad value. */
settings settings_parse(int argc, char **argv);

/* The same for a driver with no arguments of its own, which refuses any other. */
settings settings_parse_only(int argc, char **argv);

const char *scale_name(study_scale scale);

/* The library's defaults with this run's threads and memory. */
nufht_options settings_options(const settings *run, nufht_method method, double tol);

#endif
