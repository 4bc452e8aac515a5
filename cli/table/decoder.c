#include "cli/table/decoder.h"

#include <errno.h>
#include <string.h>

#include "cli/table/unicode.h"

static const char *foreign_format(const unsigned char *bytes, size_t length) {
    static const char compressed[] = "this file is compressed; unpack it, or pipe it in as -";
    static const char workbook[] = "this is a workbook or an archive; save the table as CSV";
    static const struct {
        const char *signature, *advice;
    } formats[] = {{"\x1f\x8b", compressed},
                   {"\xfd\x37zXZ", compressed},
                   {"\x28\xb5\x2f\xfd", compressed},
                   {"PK\x03\x04", workbook},
                   {"\xd0\xcf\x11\xe0", workbook},
                   {"\x93NUMPY", "this is a NumPy array; write it as text with numpy.savetxt"}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        size_t size = strlen(formats[i].signature);
        if (length >= size && memcmp(bytes, formats[i].signature, size) == 0)
            return formats[i].advice;
    }
    return NULL;
}

static uint32_t code_unit(const decoder *source, size_t at) {
    uint32_t value = 0;
    for (size_t i = 0; i < source->unit; i++)
        value = value << 8 | source->block[at + (source->big_endian ? i : source->unit - 1 - i)];
    return value;
}

/* A byte-order mark decides. Without one, most of a table is still ASCII. */
static bool fits_encoding(const decoder *source, size_t length) {
    size_t units = length / source->unit, ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t value = code_unit(source, i * source->unit);
        if (i == 0 && value == 0xfeff)
            return true;
        ascii += value > 0 && value < 0x80;
    }
    return 2 * ascii > units;
}

static void detect_encoding(decoder *source, size_t length) {
    source->fault = foreign_format(source->block, length);
    for (source->unit = 4; source->unit > 1; source->unit /= 2)
        for (int big_endian = 0; big_endian < 2; big_endian++) {
            source->big_endian = big_endian;
            if (fits_encoding(source, length))
                return;
        }
}

static size_t convert(decoder *source, size_t length, char *text) {
    size_t written = 0;
    for (size_t at = 0; at + source->unit <= length; at += source->unit) {
        uint32_t value = code_unit(source, at), high = source->high_surrogate;
        source->high_surrogate = value >> 10 == 0xd800 >> 10 ? value : 0;
        if (high && value >> 10 == 0xdc00 >> 10)
            value = 0x10000 + ((high & 0x3ff) << 10 | (value & 0x3ff));
        else if (high)
            written += utf8_write(REPLACEMENT_CHARACTER, text + written);
        if (!source->high_surrogate)
            written += utf8_write(value > 0x10ffff ? REPLACEMENT_CHARACTER : value, text + written);
    }
    if (length % source->unit != 0 || (length < DECODER_BLOCK && source->high_surrogate))
        source->fault = "the file ends in the middle of a character";
    return written;
}

size_t decoder_read(decoder *source, char *text) {
    if (source->fault)
        return 0;
    size_t length = fread(source->block, 1, DECODER_BLOCK, source->stream);
    if (ferror(source->stream))
        source->fault = strerror(errno);
    else if (source->unit == 0)
        detect_encoding(source, length);
    if (source->fault)
        return 0;
    if (source->unit > 1)
        return convert(source, length, text);
    memcpy(text, source->block, length);
    return length;
}
