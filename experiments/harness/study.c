#include "experiments/harness/study.h"

#include "experiments/harness/fail.h"
#include "experiments/harness/machine.h"
#include "experiments/harness/rng.h"
#include "experiments/harness/timing.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_TABLES = 16, LONGEST_LABEL = 1024 };

/* The key of the empty case that marks a study as finished. */
static const uint64_t FINISHED = 0;

struct study {
    const settings *run;
    char *name, *provenance;
    int lock;
    journal log;
    table *tables[MOST_TABLES];
    int table_count;
    bool in_case;
    uint64_t key;
    size_t cases, earlier_cases;
    double start;
};

static void make_folders(char *path) {
    for (char *end = strchr(path + 1, '/'); end; end = strchr(end + 1, '/')) {
        *end = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            fail("cannot make the folder %s: %s", path, strerror(errno));
        *end = '/';
    }
}

static int lock_folder(const char *results) {
    char *path = printed("%s/.progress/lock", results);
    make_folders(path);
    int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock < 0)
        fail("cannot write %s: %s", path, strerror(errno));
    if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        fprintf(stderr, "waiting for another study in %s\n", results);
        flock(lock, LOCK_EX);
    }
    free(path);
    return lock;
}

static uint64_t fingerprint(const settings *run, const char *machine, uint64_t input_hash) {
    char *text = printed("%d %" PRIu64 " %zu %" PRIu64 " %s", run->threads, run->seed,
                         run->max_bytes, input_hash, machine);
    uint64_t hash = hash_bytes(program_hash(run->argv[0]), text, strlen(text));
    for (int i = 1; i < run->argc; i++)
        hash = hash_bytes(hash, run->argv[i], strlen(run->argv[i]) + 1);
    free(text);
    return hash;
}

#define PROVENANCE_COLUMNS "format,scale,threads,seed,commit,compiler,machine"

static char *provenance(const settings *run, const char *machine) {
    char *commit = program_commit(run->argv[0]);
    char *cells[] = {csv_cell(commit), csv_cell(compiler_description()), csv_cell(machine)};
    char *text = printed("%d,%s,%d,%" PRIu64 ",%s,%s,%s", CSV_FORMAT, scale_name(run->scale),
                         run->threads, run->seed, cells[0], cells[1], cells[2]);
    for (size_t i = 0; i < LENGTH(cells); i++)
        free(cells[i]);
    free(commit);
    return text;
}

study *study_open_with_input(const settings *run, const char *name, uint64_t input_hash) {
    study *s = allocate(1, sizeof *s);
    char *machine = machine_description(), *csv = printed("%s/%s.csv", run->results, name);
    char *path = printed("%s/.progress/%s.%s", run->results, name, scale_name(run->scale));
    uint64_t print = fingerprint(run, machine, input_hash);
    s->run = run;
    s->name = printed("%s", name);
    s->provenance = provenance(run, machine);
    s->lock = lock_folder(run->results);
    s->log = journal_open(path, print);
    if (journal_has_case(&s->log, FINISHED) && access(csv, F_OK) != 0)
        journal_clear(&s->log, print);
    s->start = clock_seconds();
    free(path);
    free(csv);
    free(machine);
    return s;
}

study *study_open(const settings *run, const char *name) {
    return study_open_with_input(run, name, 0);
}

static table *add_table(study *s, const char *name, const char *columns, const char *tail_columns,
                        const char *tail) {
    if (s->table_count == MOST_TABLES)
        fail("%s has more than %d tables", s->name, MOST_TABLES);
    char *path = printed("%s/%s.csv", s->run->results, name);
    table *rows = table_create(&s->log, s->table_count, path, columns, tail_columns, tail);
    free(path);
    return s->tables[s->table_count++] = rows;
}

table *study_table(study *s, const char *name, const char *columns) {
    return add_table(s, name, columns, PROVENANCE_COLUMNS, s->provenance);
}

table *study_picture_table(study *s, const char *name, const char *columns) {
    char *format = printed("%d", CSV_FORMAT);
    table *rows = add_table(s, name, columns, "format", format);
    free(format);
    return rows;
}

static void end_case(study *s) {
    if (s->in_case)
        journal_close_case(&s->log, s->key);
    s->in_case = false;
}

bool study_case(study *s, const char *format, ...) {
    end_case(s);
    char label[LONGEST_LABEL];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label, sizeof label, format, arguments);
    va_end(arguments);
    /* The case's number is in the key, so two cases with one label still both run. */
    s->key = rng_stream(++s->cases, label).state;
    s->in_case = !journal_has_case(&s->log, s->key);
    if (s->in_case)
        fprintf(stderr, "%s [%3zu, %4.0f s] %s\n", s->name, s->cases, clock_seconds() - s->start,
                label);
    else
        s->earlier_cases++;
    return s->in_case;
}

void study_finish(study *s) {
    end_case(s);
    for (int i = 0; i < s->table_count; i++)
        table_publish(s->tables[i]);
    if (!journal_has_case(&s->log, FINISHED))
        journal_close_case(&s->log, FINISHED);
    fprintf(stderr, "%s: %zu cases in %.1f s, %zu of them kept from an earlier run\n", s->name,
            s->cases, clock_seconds() - s->start, s->earlier_cases);
    journal_close(&s->log);
    close(s->lock);
    free(s->provenance);
    free(s->name);
    free(s);
}
