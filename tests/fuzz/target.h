/* What the libFuzzer targets share. Each checks properties of the result, besides not crashing. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), abort()))

enum { MOST_WORDS = 32 };

/* One word to a line, each in memory of its own so that reading past it shows. */
static inline size_t split_words(const uint8_t *bytes, size_t length, char **words) {
    size_t count = 0;
    for (size_t at = 0; at < length && count < MOST_WORDS; count++) {
        const uint8_t *end = memchr(bytes + at, '\n', length - at);
        size_t size = end ? (size_t)(end - bytes) - at : length - at;
        words[count] = strndup((const char *)bytes + at, size);
        at += size + 1;
    }
    return count;
}

static inline void free_words(size_t count, char **words) {
    for (size_t i = 0; i < count; i++)
        free(words[i]);
}

#endif
