#include "cli/complaint.h"

#include <stdarg.h>

bool complain(complaint *why, const char *format, ...) {
    va_list details;
    va_start(details, format);
    vsnprintf(why->text, sizeof why->text, format, details);
    va_end(details);
    return false;
}
