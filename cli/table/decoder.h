/* Turns a stream in UTF-16 or UTF-32 into UTF-8, and passes any other text through. */
#ifndef CLI_DECODER_H
#define CLI_DECODER_H

#include <stdbool.h>
#include <stdio.h>

enum { DECODER_BLOCK = 1 << 16, DECODER_MOST_OUTPUT = 2 * DECODER_BLOCK };

/* Set `stream`, and zero the rest. */
typedef struct {
    FILE *stream;
    const char *fault; /* why reading stopped early */
    size_t unit;       /* bytes in a code unit; 0 before the first block */
    bool big_endian;
    unsigned high_surrogate; /* that waits for its other half */
    unsigned char block[DECODER_BLOCK];
} decoder;

/* Writes at most DECODER_MOST_OUTPUT bytes and returns their number, which is 0 at the end. */
size_t decoder_read(decoder *source, char *text);

#endif
