#include "cli/arguments.h"

#include <limits.h>
#include <math.h>
#include <strings.h>

#include "cli/table/number.h"

/* Those up to LAST_WITH_VALUE take a value. */
typedef enum {
    ORDER,
    DIMENSION,
    OMEGA,
    COLUMNS,
    TOL,
    METHOD,
    THREADS,
    SKIP,
    DECIMAL,
    OUTPUT,
    PLOT,
    LAST_WITH_VALUE = PLOT,
    INVERSE,
    TAPER,
    EXPLAIN,
    HELP,
    VERSION,
    FLAGS
} flag;

static const char *const flag_names[FLAGS] = {"--order",   "--dimension", "--omega",   "--columns",
                                              "--tol",     "--method",    "--threads", "--skip",
                                              "--decimal", "--output",    "--plot",    "--inverse",
                                              "--taper",   "--explain",   "--help",    "--version"};

/* The command line, sorted but not yet understood. A flag with no value holds its own name. */
typedef struct {
    const char *values[FLAGS], *command, *table;
} sorted_words;

/* Also finds a value that is joined on, as in --tol=1e-6 or -oFILE. */
static flag find_flag(const char *word, const char **value) {
    if (word[1] == 'o' && word[2] && strncmp(word, "-order", 6) != 0 &&
        strncmp(word, "-omega", 6) != 0) {
        *value = word + 2;
        return OUTPUT;
    }
    size_t length = strcspn(word, "=");
    *value = word[length] ? word + length + 1 : NULL;
    for (flag i = 0; i < FLAGS; i++)
        if (strlen(flag_names[i]) == length && strncmp(word, flag_names[i], length) == 0)
            return i;
    return strcmp(word, "-o") == 0 ? OUTPUT : strcmp(word, "-h") == 0 ? HELP : FLAGS;
}

static bool sort_words(sorted_words *sorted, size_t count, char *const *words, complaint *why) {
    bool flags_ended = false;
    for (size_t i = 0; i < count; i++) {
        const char *word = words[i], *value;
        if (flags_ended || word[0] != '-' || !word[1]) {
            if (sorted->table)
                return complain(why, "one table at a time: %s follows %s", QUOTED(word),
                                QUOTED(sorted->table));
            *(sorted->command ? &sorted->table : &sorted->command) = word;
            continue;
        }
        flags_ended = strcmp(word, "--") == 0;
        if (flags_ended)
            continue;
        flag found = find_flag(word, &value);
        if (found == FLAGS)
            return complain(why, "unknown option %s", QUOTED(word));
        if (found > LAST_WITH_VALUE && value)
            return complain(why, "%s takes no value", flag_names[found]);
        if (found > LAST_WITH_VALUE)
            value = word;
        else if (!value && i + 1 < count && strncmp(words[i + 1], "--", 2) != 0)
            value = words[++i];
        if (!value || !*value)
            return complain(why, "%s needs a value", flag_names[found]);
        if (sorted->values[found])
            return complain(why, "%s is given twice", flag_names[found]);
        sorted->values[found] = value;
        if (found == HELP || found == VERSION)
            break;
    }
    return true;
}

/* These leave `value` alone when the flag is absent. */

static bool read_number(const sorted_words *sorted, flag which, double *value, complaint *why) {
    const char *text = sorted->values[which];
    return !text || parse_number(text, value) ||
           complain(why, "%s needs a finite number, not %s", flag_names[which], QUOTED(text));
}

static bool read_count(const sorted_words *sorted, flag which, double least, double most,
                       size_t *value, complaint *why) {
    const char *text = sorted->values[which];
    double number;
    if (!text)
        return true;
    if (!parse_number(text, &number) || number < least || number > most || number != floor(number))
        return complain(why, "%s needs a whole number from %.0f to %.0f, not %s", flag_names[which],
                        least, most, QUOTED(text));
    *value = (size_t)number;
    return true;
}

static bool read_method(const char *text, nufht_method *method, complaint *why) {
    if (!text)
        return true;
    complain(why, "unknown method %s; there are", QUOTED(text));
    for (*method = 0; nufht_method_name(*method); ++*method) {
        if (strcmp(text, nufht_method_name(*method)) == 0)
            return true;
        size_t used = strlen(why->text);
        snprintf(why->text + used, sizeof why->text - used, "%s %s", *method ? "," : "",
                 nufht_method_name(*method));
    }
    return false;
}

static bool read_decimal(const char *text, decimal_mark *mark, complaint *why) {
    *mark = !text ? DECIMAL_DETECT : strcmp(text, "comma") == 0 ? DECIMAL_COMMA : DECIMAL_POINT;
    return *mark != DECIMAL_POINT || strcmp(text, "point") == 0 ||
           complain(why, "--decimal is point or comma, not %s", QUOTED(text));
}

static bool read_values(arguments *given, const sorted_words *sorted, complaint *why) {
    const char *const *values = sorted->values;
    size_t threads = 0;
    if (!read_number(sorted, ORDER, &given->order, why) ||
        !read_number(sorted, TOL, &given->options.tol, why) ||
        !read_count(sorted, DIMENSION, 1, 2 * NUFHT_MAX_ORDER, &given->dimension, why) ||
        !read_count(sorted, THREADS, 0, INT_MAX, &threads, why) ||
        !read_count(sorted, SKIP, 0, INT_MAX, &given->skip, why) ||
        !read_method(values[METHOD], &given->options.method, why) ||
        !read_decimal(values[DECIMAL], &given->decimal, why) ||
        !parse_frequency_spec(&given->omega, values[OMEGA], why))
        return false;
    given->options.threads = (int)threads;
    given->inverse = values[INVERSE];
    given->taper = values[TAPER];
    given->explain = values[EXPLAIN];
    given->table = sorted->table;
    given->columns = values[COLUMNS];
    given->output = values[OUTPUT] && strcmp(values[OUTPUT], "-") != 0 ? values[OUTPUT] : NULL;
    given->plot = values[PLOT];
    return true;
}

static bool check_presence(const sorted_words *sorted, bool is_sum, complaint *why) {
    static const flag for_integrals[] = {DIMENSION, INVERSE, TAPER};
    const char *const *values = sorted->values;
    for (size_t i = 0; is_sum && i < sizeof for_integrals / sizeof *for_integrals; i++)
        if (values[for_integrals[i]])
            return complain(why, "%s belongs to integrate, not sum", flag_names[for_integrals[i]]);
    if (values[ORDER] && values[DIMENSION])
        return complain(why, "give --order or --dimension, not both");
    if (!values[ORDER] && !values[DIMENSION])
        return complain(why,
                        is_sum ? "sum needs --order" : "integrate needs --order or --dimension");
    if (values[INVERSE] && !values[DIMENSION])
        return complain(why, "--inverse needs --dimension; with --order, the transform is its own "
                             "inverse");
    return values[OMEGA] || complain(why, "%s needs --omega", sorted->command);
}

static bool check_values(const arguments *given, complaint *why) {
    /* An empty sum has the library judge its options before a large table is read. */
    nufht_status status =
        nufht_transform(given->order, 0, NULL, NULL, 0, NULL, NULL, &given->options);
    if (status != NUFHT_OK)
        return complain(why, "%s: %s", status == NUFHT_ERROR_BAD_TOLERANCE ? "--tol" : "--order",
                        nufht_status_message(status));
    if (given->columns && !strchr(given->columns, ','))
        return complain(why, "--columns needs X and at least one Y, as in 1,2");
    if (strcmp(given->table, "-") == 0 && strcmp(given->omega.text, "-") == 0)
        return complain(why, "standard input can give the table or the frequencies, not both");
    if (!given->plot)
        return true;
    const char *suffix = strrchr(given->plot, '.');
    if (!suffix || strcasecmp(suffix, ".png") != 0)
        return complain(why, "--plot needs a name that ends in .png, not %s", QUOTED(given->plot));
    return !given->output || strcmp(given->output, given->plot) != 0 ||
           complain(why, "--output and --plot name the same file");
}

bool parse_arguments(arguments *given, size_t count, char *const *words, complaint *why) {
    *given = (arguments){.options = nufht_default_options()};
    sorted_words sorted = {0};
    if (!sort_words(&sorted, count, words, why))
        return false;
    if (sorted.values[HELP] || sorted.values[VERSION]) {
        given->action = sorted.values[HELP] ? ACTION_HELP : ACTION_VERSION;
        return true;
    }
    if (!sorted.command)
        return complain(why, "give a command: sum or integrate");
    bool is_sum = strcmp(sorted.command, "sum") == 0;
    if (!is_sum && strcmp(sorted.command, "integrate") != 0)
        return complain(why, "unknown command %s; there are sum and integrate",
                        QUOTED(sorted.command));
    if (!sorted.table)
        return complain(why, "%s needs a table, or - for standard input", sorted.command);
    given->action = is_sum ? ACTION_SUM : ACTION_INTEGRATE;
    return check_presence(&sorted, is_sum, why) && read_values(given, &sorted, why) &&
           check_values(given, why);
}
