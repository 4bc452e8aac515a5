/* One CSV file of a study, filled a row at a time. Cells go in by column name and in any order; one
 * that is left out stays empty. */
#ifndef HARNESS_TABLE_H
#define HARNESS_TABLE_H

#include "experiments/harness/journal.h"

/* Raised only when a column changes its meaning or goes; new columns do not raise it. */
enum { CSV_FORMAT = 1 };

typedef struct table table;

/* Control characters and stray bytes become spaces, so that a row is one line of UTF-8. */
void put_text(table *rows, const char *column, const char *text);

/* With the fewest digits that read back as the same double. */
void put_number(table *rows, const char *column, double value);

/* To four digits, for times, errors and pictures. */
void put_rounded(table *rows, const char *column, double value);

void end_row(table *rows);

/* ---- For study.c ---- */

/* Every row ends with the same cells, `tail`, under the names `tail_columns`. */
table *table_create(journal *log, int index, const char *path, const char *columns,
                    const char *tail_columns, const char *tail);

/* Replaces the file, whole or not at all, and frees the table. */
void table_publish(table *rows);

/* The text as a CSV cell, for free(). */
char *csv_cell(const char *text);

#endif
