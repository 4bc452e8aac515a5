/* A file that is written whole or not at all: under a temporary name beside it, and then renamed.
 * Standard output, devices and pipes are written directly. */
#ifndef CLI_DESTINATION_H
#define CLI_DESTINATION_H

#include "cli/complaint.h"

/* Start from zeros. */
typedef struct {
    FILE *stream;
    const char *name;         /* for messages */
    char *target, *temporary; /* NULL when written directly */
} destination;

/* A NULL path is standard output. At most two may be open at once. */
bool destination_open(destination *file, const char *path, complaint *why);

/* Reports any write that failed, and else puts the file in its place. */
bool destination_commit(destination *file, complaint *why);

/* Removes what was not committed. Call it once for every destination. */
void destination_close(destination *file);

/* Whether two paths lead to one regular file. Either may be NULL. */
bool is_same_file(const char *path, const char *other);

#endif
