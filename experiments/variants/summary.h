/* The table that people read. */
#ifndef VARIANTS_SUMMARY_H
#define VARIANTS_SUMMARY_H

#include <stdbool.h>

/* Writes FOLDER/NAME.txt from FOLDER/NAME.csv, which also holds the cases of an earlier,
 * interrupted run. If `echo`, standard output gets it too. */
void write_summary(const char *folder, const char *name, bool echo);

#endif
