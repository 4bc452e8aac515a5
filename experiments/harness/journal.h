/* The finished cases of a study, on disk, so that an interrupted run resumes.
 *
 * The first line is the run's fingerprint. Then each case has its rows, as "TABLE ROW", and closes
 * with "= KEY". Whatever follows the last closing line was interrupted, and is dropped. */
#ifndef HARNESS_JOURNAL_H
#define HARNESS_JOURNAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    char *path;
    FILE *file;
    uint64_t *keys; /* of the closed cases */
    size_t key_count;
} journal;

/* Keeps the file's cases if it has this fingerprint, and otherwise empties it. */
journal journal_open(const char *path, uint64_t fingerprint);
void journal_clear(journal *log, uint64_t fingerprint);
void journal_close(journal *log);

bool journal_has_case(const journal *log, uint64_t key);
void journal_add_row(journal *log, int table, const char *row);
void journal_close_case(journal *log, uint64_t key);

/* Writes the rows of one table, in the order that they were added. */
void journal_copy_rows(journal *log, int table, FILE *destination);

#endif
