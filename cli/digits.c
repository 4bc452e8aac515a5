#include "cli/digits.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { LARGEST_POWER = 350, LEAST_FIXED_EXPONENT = -4 };

/* 17 digits fill 57 bits, so the errors of a 64-bit power and product stay below this. */
static const double ROUNDING_DOUBT = 0.04;

static long double power_of_ten(int power) {
    static long double known[2 * LARGEST_POWER + 1];
    long double *entry = &known[LARGEST_POWER + power];
    if (*entry == 0)
        *entry = powl(10, power);
    return *entry;
}

/* size = digits 10^(exponent + 1 - precision), to the nearest; false if that is too close to tell.
 */
static bool round_to_digits(double size, int precision, int64_t *digits, int *exponent) {
    *exponent = (int)floor(log10(size));
    long double scaled = size * power_of_ten(precision - 1 - *exponent);
    *digits = llrintl(scaled);
    return fabsl(scaled - *digits) < 0.5 - ROUNDING_DOUBT &&
           scaled >= power_of_ten(precision - 1) + 1 && *digits < power_of_ten(precision);
}

static char *append(char *text, const char *from, int count) {
    memcpy(text, from, (size_t)count);
    return text + count;
}

static char *append_exponent(char *text, int exponent) {
    text = append(text, exponent < 0 ? "e-" : "e+", 2);
    int size = exponent < 0 ? -exponent : exponent;
    for (int place = size < 100 ? 10 : 100; place > 0; place /= 10)
        *text++ = (char)('0' + size / place % 10);
    return text;
}

char *format_digits(char text[DIGITS_ROOM], int precision, double value) {
    int64_t digits;
    int exponent;
    if (LDBL_MANT_DIG < 64 || value == 0 ||
        !round_to_digits(fabs(value), precision, &digits, &exponent))
        return text + snprintf(text, DIGITS_ROOM, "%.*g", precision, value);
    char figures[DIGITS_ROOM] = "";
    for (int i = precision; i-- > 0; digits /= 10)
        figures[i] = (char)('0' + digits % 10);
    int count = precision;
    while (count > 1 && figures[count - 1] == '0')
        count--;

    bool fixed = exponent >= LEAST_FIXED_EXPONENT && exponent < precision;
    int before_point = fixed ? exponent + 1 : 1;
    text = append(text, "-", value < 0);
    if (before_point <= 0) {
        text = append(append(text, "0.000", 2 - before_point), figures, count);
    } else {
        text = append(text, figures, before_point);
        if (count > before_point)
            text = append(append(text, ".", 1), figures + before_point, count - before_point);
    }
    if (!fixed)
        text = append_exponent(text, exponent);
    *text = 0;
    return text;
}
