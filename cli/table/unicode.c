#include "cli/table/unicode.h"

#include <stdbool.h>
#include <string.h>

size_t utf8_write(uint32_t character, char *text) {
    static const unsigned char lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        text[i] = (char)(0x80 | (character & 0x3f));
    text[0] = (char)(lead[length] | character);
    return length;
}

size_t utf8_read(const char *text, uint32_t *character) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *character = bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 1;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t value = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 1;
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
        return 1;
    *character = value;
    return length;
}

size_t unicode_simplify(const char *text, char *plain) {
    size_t length = 0;
    while (*text) {
        uint32_t character;
        text += utf8_read(text, &character);
        bool minus = character == 0x2212 || character == 0x2013;
        bool space = character == 0xa0 || (character >= 0x2000 && character <= 0x200a) ||
                     character == 0x202f || character == 0x3000;
        bool invisible = character == 0xfeff || (character >= 0x200b && character <= 0x200f);
        if (!invisible)
            length += utf8_write(minus ? '-' : space ? ' ' : character, plain + length);
    }
    plain[length] = 0;
    return length;
}

excerpt excerpt_of(const char *text, size_t length) {
    static const char cut[] = "...'";
    excerpt result = {"'"};
    size_t used = 1, at = 0;
    while (at < length && used + LONGEST_CHARACTER + sizeof cut <= sizeof result.text) {
        uint32_t character;
        at += utf8_read(text + at, &character);
        bool control = character < ' ' || (character >= 0x7f && character < 0xa0);
        used += utf8_write(character == '\t' ? ' ' : control ? '?' : character, result.text + used);
    }
    const char *ending = at < length ? cut : "'";
    memcpy(result.text + used, ending, strlen(ending) + 1);
    return result;
}
