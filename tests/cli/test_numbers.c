#include <math.h>
#include <stdio.h>
#include <string.h>

#include <mpfr.h>

#include "cli/digits.h"
#include "cli/table/number.h"
#include "tests/support/check.h"

/* Against MPFR, with so many bits that rounding twice is harmless. */
static void check_rounding(const char *text) {
    mpfr_t exact;
    mpfr_init2(exact, 4 * (mpfr_prec_t)strlen(text) + 1200);
    mpfr_set_str(exact, text, 10, MPFR_RNDN);
    double want = mpfr_get_d(exact, MPFR_RNDN), got = NAN;
    mpfr_clear(exact);
    bool finite = parse_number(text, &got);
    check_that(got == want && !signbit(got) == !signbit(want) && finite == !isinf(want), __FILE__,
               __LINE__, "%.60s gave %a, not %a", text, got, want);
}

TEST(hard_cases) {
    static const char *const texts[] = {"0",
                                        "-0.0",
                                        "0e999999999999999",
                                        "1e-400",
                                        "9007199254740993",
                                        "9007199254740993.0001",
                                        "1e23",
                                        "8.5e-27",
                                        "2.2250738585072011e-308",
                                        "4.9e-324",
                                        "2.4703282292062327e-324",
                                        "2.4703282292062328e-324",
                                        "1.7976931348623158e308",
                                        "1.7976931348623159e308",
                                        "18446744073709551615",
                                        "18446744073709551616",
                                        "18446744073709551610000",
                                        "0.000000000000000000000000000000000000001e39"};
    for (size_t i = 0; i < COUNT(texts); i++)
        check_rounding(texts[i]);
}

TEST(random_digits) {
    for (int trial = 0; trial < 40000; trial++) {
        char text[64];
        size_t digits = 1 + random_below(24), point = random_below(digits), length = 0;
        for (size_t i = 0; i < digits; i++) {
            if (i == point)
                text[length++] = '.';
            text[length++] = (char)('0' + random_below(10));
        }
        int reach = trial % 4 ? 30 : 330;
        snprintf(text + length, sizeof text - length, "e%d", (int)random_below(2 * reach) - reach);
        check_rounding(text);
    }
}

/* Nineteen digits of a midpoint often round to the midpoint itself in 64 bits. A far digit then
 * moves the exact midpoint up. */
TEST(near_the_midpoints_of_doubles) {
    mpfr_t midpoint;
    mpfr_init2(midpoint, 64);
    for (int trial = 0; trial < 10000; trial++) {
        char text[1000];
        double low = exp(random_uniform(-20, 60));
        mpfr_set_d(midpoint, low, MPFR_RNDN);
        mpfr_add_d(midpoint, midpoint, (nextafter(low, INFINITY) - low) / 2, MPFR_RNDN);
        mpfr_snprintf(text, sizeof text, "%.18Re", midpoint);
        check_rounding(text);
        if (trial % 20 == 0) {
            mpfr_snprintf(text, sizeof text, "%.900Re", midpoint);
            check_rounding(text);
            strchr(text, 'e')[-1] = '1';
            check_rounding(text);
        }
    }
    mpfr_clear(midpoint);
    mpfr_free_cache();
}

TEST(what_is_no_number) {
    static const char *const texts[] = {"",    ".",     "-",     "e5",       ".e5",  "1e",
                                        "1e+", "1,5",   "nan",   "inf",      "0x1",  "1 ",
                                        "1-2", "1-100", "1.5-2", "1.5-2024", "1..2", "+-1"};
    double value;
    for (size_t i = 0; i < COUNT(texts); i++)
        check_that(!parse_number(texts[i], &value), __FILE__, __LINE__, "%s", texts[i]);
}

static void check_written(double value) {
    for (int precision = 15; precision <= 17 && isfinite(value); precision += 2) {
        char got[DIGITS_ROOM], want[DIGITS_ROOM];
        int length = snprintf(want, sizeof want, "%.*g", precision, value);
        check_that(format_digits(got, precision, value) == got + length && strcmp(got, want) == 0,
                   __FILE__, __LINE__, "%s, not %s", got, want);
    }
}

TEST(numbers_are_written_as_printf_writes_them) {
    for (int power = -324; power <= 308; power++) {
        double round = pow(10, power);
        check_written(round);
        check_written(nextafter(round, 0));
        check_written(-nextafter(round, INFINITY));
        check_written(1.25 * round);
    }
    for (int trial = 0; trial < 100000; trial++) {
        check_written(ldexp(random_uniform(-2, 2), (int)random_below(2098) - 1074));
        check_written(random_normal() * pow(10, random_uniform(-6, 18)));
    }
}
