#include "cli/table/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* No double, nor any midpoint of two, has more than 768 significant digits. */
    DECISIVE_DIGITS = 770,
    /* Past any double's range, even after a whole line of leading zeros. */
    EXPONENT_CAP = 100000000,
    /* 5^27 < 2^64, so these powers of ten are exact in 64 bits. */
    LARGEST_EXACT_POWER = 27
};

static const char *after_sign(const char *text) {
    return text + (*text == '+' || *text == '-');
}

static const char *after_digits(const char *text) {
    while (is_digit(*text))
        text++;
    return text;
}

static const char *scan_digits(const char *text, bool fraction, numeral *number) {
    uint64_t digits = number->digits;
    int exponent = number->exponent;
    for (; is_digit(*text); text++) {
        if (digits <= (UINT64_MAX - 9) / 10) {
            digits = 10 * digits + (uint64_t)(*text - '0');
            exponent -= fraction;
        } else {
            number->truncated |= *text != '0';
            exponent += !fraction;
        }
    }
    number->digits = digits;
    number->exponent = exponent;
    return text;
}

/* Fortran writes D or Q for E, and leaves the letter out before three digits: 1.0-100. */
static const char *scan_exponent(const char *text, bool after_fraction, int *exponent) {
    int letter = *text | 0x20;
    bool lettered = letter == 'e' || letter == 'd' || letter == 'q';
    const char *sign = text + lettered, *first = after_sign(sign), *end = after_digits(first);
    *exponent = 0;
    if (lettered ? end == first : !after_fraction || end - first != 3 || *first == '0')
        return text;
    for (; first < end && *exponent < EXPONENT_CAP; first++)
        *exponent = 10 * *exponent + (*first - '0');
    if (*sign == '-')
        *exponent = -*exponent;
    return end;
}

static bool is_leading_group(const char *first, const char *end) {
    return end > first && end - first <= 3 && *first != '0';
}

const char *numeral_scan(const char *text, bool decimal_comma, numeral *number) {
    *number = (numeral){.negative = *text == '-'};
    const char *first = after_sign(text), *mark = scan_digits(first, false, number), *last = mark;
    if (*mark == '.' || (decimal_comma && *mark == ',' && is_digit(mark[1]))) {
        number->mark = *mark;
        last = scan_digits(mark + 1, true, number);
    }
    if (mark == first && last <= mark + 1)
        return NULL;
    int exponent;
    const char *end = scan_exponent(last, last > mark + 1, &exponent);
    number->exponent += exponent;
    number->has_exponent = end != last;
    number->groupable = end == last && last - mark == 4 && is_leading_group(first, mark);
    return end;
}

const char *grouped_numeral_scan(const char *text) {
    const char *first = after_sign(text), *end = after_digits(first);
    char separator = *end;
    if (!is_leading_group(first, end) || (separator != '.' && separator != ','))
        return NULL;
    size_t groups = 0;
    for (; *end == separator && after_digits(end + 1) == end + 4; end += 4)
        groups++;
    if (groups > 0 && *end == (separator == '.' ? ',' : '.') && is_digit(end[1]))
        return after_digits(end + 1);
    return groups > 1 ? end : NULL;
}

/* One operation on exact operands rounds once, to 64 bits or more. Rounding that to a double gives
 * the nearest unless it lies just midway between two, where the first rounding may have led it. */
static bool convert_quickly(const numeral *number, double *value) {
    static const long double powers[LARGEST_EXACT_POWER + 1] = {
        1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
        1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
        1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    int power = abs(number->exponent);
    if ((LDBL_MANT_DIG != 64 && LDBL_MANT_DIG != 113) || number->truncated ||
        power > LARGEST_EXACT_POWER)
        return false;
    long double digits = number->digits;
    long double wide = number->exponent < 0 ? digits / powers[power] : digits * powers[power];
    *value = (double)wide;
    long double mirrored = wide + (wide - *value);
    return mirrored == wide || mirrored != (double)mirrored;
}

/* Respells the magnitude for strtod. One last digit stands for all that cannot be decisive. */
static double convert_slowly(const char *text, size_t length) {
    char plain[DECISIVE_DIGITS + 32];
    size_t kept = 0;
    long shift = 0;
    bool fraction = false, rest = false;
    const char *at = after_sign(text), *end = text + length;
    for (; at < end && (is_digit(*at) || *at == '.' || *at == ','); at++) {
        if (!is_digit(*at)) {
            fraction = true;
        } else if (kept == DECISIVE_DIGITS) {
            rest |= *at != '0';
            shift += !fraction;
        } else {
            shift -= fraction;
            if (kept > 0 || *at != '0')
                plain[kept++] = *at;
        }
    }
    int exponent = 0;
    if (at < end)
        scan_exponent(at, true, &exponent);
    snprintf(plain + kept, sizeof plain - kept, "%de%ld", rest, shift + exponent - 1);
    return strtod(plain, NULL);
}

double numeral_value(const numeral *number, const char *text, size_t length) {
    double value;
    if (!convert_quickly(number, &value))
        value = convert_slowly(text, length);
    return number->negative ? -value : value;
}

bool parse_number(const char *text, double *value) {
    numeral number;
    const char *end = numeral_scan(text, false, &number);
    if (!end || *end)
        return false;
    *value = numeral_value(&number, text, (size_t)(end - text));
    return isfinite(*value);
}
