/* The little of Unicode that tables need. */
#ifndef CLI_UNICODE_H
#define CLI_UNICODE_H

#include <stddef.h>
#include <stdint.h>

enum { LONGEST_CHARACTER = 4, REPLACEMENT_CHARACTER = 0xfffd };

/* Writes a character as UTF-8, and returns the number of bytes. */
size_t utf8_write(uint32_t character, char *text);

/* Reads a character from text that ends in a NUL, and returns the number of bytes. A byte that
 * begins no valid UTF-8 is taken as Latin-1. */
size_t utf8_read(const char *text, uint32_t *character);

/* Copies text as valid UTF-8, with ASCII for typographic minus signs and spaces, and without
 * invisible marks. `plain` needs room for twice the text and a NUL. Returns the length. */
size_t unicode_simplify(const char *text, char *plain);

/* Some text in quotes, cut short and with no control characters, for a message. Use the result
 * within the expression that made it: printf("%s", excerpt_of(text, length).text). */
typedef struct {
    char text[80];
} excerpt;
excerpt excerpt_of(const char *text, size_t length);

#endif
