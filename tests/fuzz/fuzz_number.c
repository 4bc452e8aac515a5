/* Whatever reads as a number in C's own spelling has the value that strtod gives it. */
#include <math.h>

#include "cli/table/number.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    char *text = strndup((const char *)bytes, length), *end;
    double value, expected = strtod(text, &end);
    bool parsed = parse_number(text, &value);
    if (*text && !*end && strspn(text, "0123456789+-.eE") == strlen(text))
        REQUIRE(parsed == !isinf(expected) && value == expected &&
                !signbit(value) == !signbit(expected));
    free(text);
    return 0;
}
