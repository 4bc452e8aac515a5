/* Compares variants by their time and the error that they achieve: see docs/variants.md. */
#include "cli/table/data_table.h"
#include "experiments/harness/fail.h"
#include "experiments/harness/points.h"
#include "experiments/variants/catalogue.h"
#include "experiments/variants/comparison.h"
#include "experiments/variants/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define THREE_TOLS "1e-4,1e-8,1e-12"
#define FIVE_TOLS "1e-4,1e-6,1e-8,1e-10,1e-12"
#define BOTH_SETS "fourier-bessel,log-spaced"

/* n = m for most comparisons, and for those with a baseline. */
static const struct {
    size_t usual, small;
} SIZES[SCALE_COUNT] = {{1 << 9, 1 << 7}, {1 << 14, 1 << 10}, {1 << 14, 1 << 11}};

static void run_standard_set(const settings *run) {
    size_t usual = SIZES[run->scale].usual, small = SIZES[run->scale].small;
    const comparison set[] = {
        {"method baseline", "fourier-bessel", "0", THREE_TOLS, small, NULL},
        {"method", BOTH_SETS, "0", THREE_TOLS, usual, NULL},
        {"split", BOTH_SETS, "0", THREE_TOLS, usual, NULL},
        {"kernel", "fourier-bessel", "0", FIVE_TOLS, usual, NULL},
        {"min-size", BOTH_SETS, "0", THREE_TOLS, usual, NULL},
        {"oversampling", "fourier-bessel", "0", THREE_TOLS, usual, NULL},
        {"terms", "fourier-bessel", "0,20", THREE_TOLS, usual, NULL},
        {"terms", "log-spaced", "0", THREE_TOLS, usual, NULL},
    };
    comparisons_run(set, LENGTH(set), run, "variants");
    write_summary(run->results, "variants", false);
}

_Noreturn static void print_help(const char *program) {
    printf("usage: %s [VARIANT...] [OPTION...] " SETTINGS_USAGE "\n\n"
           "Without arguments it runs the standard set. A variant is FAMILY=SETTING, several of\n"
           "those joined by +, or FAMILY for all its usual settings.\n\n"
           "  --points=NAME,...  named point sets (fourier-bessel)\n"
           "  --size=N           their number of points and of frequencies (set by the scale)\n"
           "  --file=TABLE       points r of your own instead, from the table's first column\n"
           "  --column=X         or from this column, by number or name\n"
           "  --omega=FILE       their frequencies (n of them, up to pi n / max r)\n"
           "  --order=NU,...     orders (0)\n"
           "  --tol=TOL,...      tolerances (" FIVE_TOLS ")\n"
           "  --list, --help     this text\n\nVariants:\n",
           program);
    catalogue_print(stdout);
    printf("\nPoint sets:\n");
    for (const point_set *set = POINT_SETS; set->name; set++)
        printf("  %-16s %s\n", set->name, set->description);
    exit(EXIT_SUCCESS);
}

static double *read_column(const char *path, data_table_request request, size_t *count) {
    data_table data;
    request.notes = stderr;
    if (!data_table_read(&data, path, &request))
        fail("%s", data.error);
    if (data.columns != 1)
        fail("--column names one column, not %zu", data.columns);
    *count = data.rows;
    double *values = memcpy(allocate(*count, sizeof *values), data.values, *count * sizeof *values);
    data_table_free(&data);
    return values;
}

static own_points read_points(const char *path, const char *column, const char *omega_path) {
    const char *slash = strrchr(path, '/');
    own_points own = {.label = printed("file %s", slash ? slash + 1 : path)};
    own.r = read_column(path, (data_table_request){.columns = column ? column : "1"}, &own.n);
    if (omega_path) {
        own.omega = read_column(omega_path, (data_table_request){.list = true}, &own.m);
        return own;
    }
    double radius = 0;
    for (size_t k = 0; k < own.n; k++)
        radius = fmax(radius, fabs(own.r[k]));
    if (!isfinite(M_PI * own.n / radius))
        fail("%s: the points are too near zero to choose frequencies for; give --omega", path);
    own.omega = allocate(own.m = own.n, sizeof *own.omega);
    fill_equispaced(own.m, M_PI / radius, M_PI * own.n / radius, own.omega);
    return own;
}

static size_t parse_size(const char *text) {
    char *end;
    double size = strtod(text, &end);
    if (*end || !(size >= 1 && size <= UINT32_MAX) || size != floor(size))
        fail("the size must be a whole number from 1 to %u, not \"%s\"", UINT32_MAX, text);
    return (size_t)size;
}

static bool take(const char *argument, const char *option, const char **value) {
    bool matches = strncmp(argument, option, strlen(option)) == 0;
    if (matches)
        *value = argument + strlen(option);
    return matches;
}

static void run_chosen(const settings *run) {
    comparison c = {.orders = "0", .tols = FIVE_TOLS};
    const char *size = NULL, *file = NULL, *column = NULL, *omega = NULL;
    char *names = NULL;
    for (int i = 1; i < run->argc; i++) {
        const char *word = run->argv[i];
        if (strcmp(word, "--help") == 0 || strcmp(word, "--list") == 0)
            print_help(run->argv[0]);
        if (take(word, "--points=", &c.points) || take(word, "--order=", &c.orders) ||
            take(word, "--tol=", &c.tols) || take(word, "--size=", &size) ||
            take(word, "--file=", &file) || take(word, "--column=", &column) ||
            take(word, "--omega=", &omega))
            continue;
        if (*word == '-')
            fail("unknown option \"%s\"; --help shows them", word);
        char *longer = names ? printed("%s %s", names, word) : printed("%s", word);
        free(names);
        names = longer;
    }
    if (file && (c.points || size))
        fail("--file takes the place of --points and --size");
    if (!file && (column || omega))
        fail("--column and --omega go with --file");
    own_points own = file ? read_points(file, column, omega) : (own_points){0};
    c.own = file ? &own : NULL;
    c.variants = names ? names : "method";
    c.points = c.points ? c.points : "fourier-bessel";
    c.size = size ? parse_size(size) : SIZES[run->scale].usual;
    comparisons_run(&c, 1, run, "variants-chosen");
    write_summary(run->results, "variants-chosen", true);
    free(names);
    free(own.label);
    free(own.r);
    free(own.omega);
}

int main(int argc, char **argv) {
    settings run = settings_parse(argc, argv);
    (run.argc == 1 ? run_standard_set : run_chosen)(&run);
    return 0;
}
