/* One run of the command, from its input to its result. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "cli/arguments.h"

typedef struct {
    arguments given;
    data_table table;      /* r, then `count` columns of values */
    data_table omega_file; /* if the frequencies come from one */
    size_t count, m;
    double *omega;
    double *g; /* `count` vectors of m values */
} job;

/* input.c */
bool load_input(job *work, complaint *why);
const char *shown_name(const char *path);

/* compute.c; prints warnings, and the plan if asked */
bool compute(job *work, complaint *why);

/* diagnosis.c; puts a status in the terms of the command, with the line at fault. Returns false. */
bool explain_status(const job *work, nufht_status status, complaint *why);

/* csv.c; stops at the first write that fails */
void write_csv(const job *work, FILE *stream);

/* plot.c */
bool write_plot(const job *work, FILE *png, complaint *why);

#endif
