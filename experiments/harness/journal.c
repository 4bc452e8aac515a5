#include "experiments/harness/journal.h"

#include "experiments/harness/fail.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void check_written(const journal *log, bool written) {
    if (!written)
        fail("cannot write %s: %s", log->path, strerror(errno));
}

static void remember(journal *log, uint64_t key) {
    uint64_t *keys = realloc(log->keys, (log->key_count + 1) * sizeof *keys);
    if (!keys)
        fail("no memory for the list of cases");
    log->keys = keys;
    log->keys[log->key_count++] = key;
}

static void cut_at(journal *log, long length) {
    check_written(log, fflush(log->file) == 0 && ftruncate(fileno(log->file), length) == 0 &&
                           fseek(log->file, 0, SEEK_END) == 0);
}

void journal_clear(journal *log, uint64_t fingerprint) {
    log->key_count = 0;
    cut_at(log, 0);
    check_written(log, fprintf(log->file, "%016" PRIx64 "\n", fingerprint) > 0);
}

journal journal_open(const char *path, uint64_t fingerprint) {
    journal log = {.path = printed("%s", path), .file = fopen(path, "a+")};
    check_written(&log, log.file != NULL);
    rewind(log.file);
    char *line = NULL;
    size_t capacity = 0;
    long kept = 0;
    if (getline(&line, &capacity, log.file) > 0 && strtoull(line, NULL, 16) == fingerprint)
        for (ssize_t length; (length = getline(&line, &capacity, log.file)) > 0;)
            if (line[0] == '=' && line[length - 1] == '\n') {
                remember(&log, strtoull(line + 1, NULL, 16));
                kept = ftell(log.file);
            }
    free(line);
    if (kept)
        cut_at(&log, kept);
    else
        journal_clear(&log, fingerprint);
    return log;
}

void journal_close(journal *log) {
    check_written(log, fclose(log->file) == 0);
    free(log->keys);
    free(log->path);
}

bool journal_has_case(const journal *log, uint64_t key) {
    for (size_t i = 0; i < log->key_count; i++)
        if (log->keys[i] == key)
            return true;
    return false;
}

void journal_add_row(journal *log, int table, const char *row) {
    check_written(log, fprintf(log->file, "%d %s\n", table, row) > 0);
}

void journal_close_case(journal *log, uint64_t key) {
    check_written(log, fprintf(log->file, "= %016" PRIx64 "\n", key) > 0 && fflush(log->file) == 0);
    remember(log, key);
}

void journal_copy_rows(journal *log, int table, FILE *destination) {
    char *prefix = printed("%d ", table), *line = NULL;
    size_t capacity = 0;
    rewind(log->file);
    while (getline(&line, &capacity, log->file) > 0)
        if (strncmp(line, prefix, strlen(prefix)) == 0)
            fputs(line + strlen(prefix), destination);
    if (ferror(log->file))
        fail("cannot read %s: %s", log->path, strerror(errno));
    free(line);
    free(prefix);
}
