/* One line on a terminal that shows the stage of long work. Anywhere else it shows nothing. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stddef.h>

/* Begins a stage of `total` rows, or 0 if that is unknown. The label must last. */
void progress_begin(const char *label, size_t total);

void progress_advance(size_t rows);

/* Ends the stage and clears the line, so that messages can follow. */
void progress_end(void);

#endif
