#include "experiments/harness/table.h"

#include "experiments/harness/fail.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct table {
    journal *log;
    int index;
    char *path, *columns, *tail_columns, *tail;
    size_t width;
    char **cells;
};

/* The bytes of the printable UTF-8 character at the start of `text`, or 0 if there is none. */
static size_t character_length(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return !iscntrl(bytes[0]);
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    unsigned long code = bytes[0] & (0xffu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    unsigned long least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0xa0;
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return bytes[0] >= 0xc0 && code >= least && code <= 0x10ffff && !is_surrogate ? length : 0;
}

char *csv_cell(const char *text) {
    /* gnuplot and R's read.table would take a bare # for a comment. */
    bool quoted = strpbrk(text, ",\"#") != NULL;
    char *cell = allocate(2 * strlen(text) + sizeof "\"\"", 1), *end = cell;
    if (quoted)
        *end++ = '"';
    while (*text) {
        size_t length = character_length(text);
        if (*text == '"')
            *end++ = '"';
        end = length ? stpncpy(end, text, length) : stpcpy(end, " ");
        text += length ? length : 1;
    }
    if (quoted)
        *end = '"';
    return cell;
}

table *table_create(journal *log, int index, const char *path, const char *columns,
                    const char *tail_columns, const char *tail) {
    table *rows = allocate(1, sizeof *rows);
    *rows = (table){.log = log,
                    .index = index,
                    .path = printed("%s", path),
                    .columns = printed("%s,", columns),
                    .tail_columns = printed("%s", tail_columns),
                    .tail = printed("%s", tail)};
    for (const char *c = rows->columns; *c; c++)
        rows->width += *c == ',';
    rows->cells = allocate(rows->width, sizeof *rows->cells);
    return rows;
}

void put_text(table *rows, const char *column, const char *text) {
    size_t length = strlen(column);
    const char *name = rows->columns;
    for (size_t i = 0; i < rows->width; i++, name += strcspn(name, ",") + 1)
        if (strncmp(name, column, length) == 0 && name[length] == ',') {
            free(rows->cells[i]);
            rows->cells[i] = csv_cell(text);
            return;
        }
    fail("%s has no column \"%s\"", rows->path, column);
}

static void put_digits(table *rows, const char *column, double value, int fewest, int most) {
    char text[32];
    for (int digits = fewest; digits <= most; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    put_text(rows, column, isnan(value) ? "NaN" : text);
}

void put_number(table *rows, const char *column, double value) {
    put_digits(rows, column, value, DBL_DIG, DBL_DECIMAL_DIG);
}

void put_rounded(table *rows, const char *column, double value) {
    put_digits(rows, column, value, 4, 4);
}

void end_row(table *rows) {
    size_t size = strlen(rows->tail) + rows->width + 1;
    for (size_t i = 0; i < rows->width; i++)
        size += rows->cells[i] ? strlen(rows->cells[i]) : 0;
    char *row = allocate(size, 1), *end = row;
    for (size_t i = 0; i < rows->width; i++) {
        end += sprintf(end, "%s,", rows->cells[i] ? rows->cells[i] : "");
        free(rows->cells[i]);
        rows->cells[i] = NULL;
    }
    sprintf(end, "%s", rows->tail);
    journal_add_row(rows->log, rows->index, row);
    free(row);
}

void table_publish(table *rows) {
    char *draft = printed("%s.draft", rows->log->path);
    FILE *file = fopen(draft, "w");
    if (file) {
        fprintf(file, "%s%s\n", rows->columns, rows->tail_columns);
        journal_copy_rows(rows->log, rows->index, file);
    }
    if (!file || fflush(file) || ferror(file) || fsync(fileno(file)) || fclose(file) ||
        rename(draft, rows->path))
        fail("cannot write %s: %s", rows->path, strerror(errno));
    free(draft);
    free(rows->cells);
    free(rows->tail);
    free(rows->tail_columns);
    free(rows->columns);
    free(rows->path);
    free(rows);
}
