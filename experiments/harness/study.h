/* A study: a list of cases, each of which adds rows to CSV files.
 *
 *     settings run = settings_parse_only(argc, argv);
 *     study *s = study_open(&run, "fig9-example");
 *     table *rows = study_table(s, "fig9-example", "n," TIMING_COLUMNS);
 *     for (size_t n = 10; n <= 1000; n *= 10)
 *         if (study_case(s, "n = %zu", n)) {
 *             ...
 *             put_number(rows, "n", n);
 *             end_row(rows);
 *         }
 *     study_finish(s);
 *
 * Finished cases are kept while the program, its arguments, the settings and the machine stay the
 * same, and until the finished NAME.csv is deleted. */
#ifndef HARNESS_STUDY_H
#define HARNESS_STUDY_H

#include "experiments/harness/settings.h"
#include "experiments/harness/table.h"

#include <stdbool.h>

typedef struct study study;

/* `name` is that of the study's main table. Waits for any other study in the same folder. */
study *study_open(const settings *run, const char *name);

/* The same, for a study that also depends on something else, such as a hash of an input file. */
study *study_open_with_input(const settings *run, const char *name, uint64_t input_hash);

/* RESULTS/NAME.csv, with these comma-separated columns and then the run's: format, scale, threads,
 * seed, commit, compiler, machine. */
table *study_table(study *s, const char *name, const char *columns);

/* A table for the many rows of a picture, which adds only `format`. */
table *study_picture_table(study *s, const char *name, const char *columns);

/* Ends the previous case and starts another, whose label is shown as
 * progress. False if an earlier run finished it. Every row belongs to a case. */
__attribute__((format(printf, 2, 3))) bool study_case(study *s, const char *format, ...);

/* Writes the CSV files, and frees the study and its tables. */
void study_finish(study *s);

#endif
