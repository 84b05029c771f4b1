/* A fast path past the lexer, for a line that holds only letters with numbers, as nearly every line from CAM
 * does. It gives the same block as grammar/iso.l, which a test checks. */
#ifndef READ_ISO_PLAIN_LINE_H
#define READ_ISO_PLAIN_LINE_H

#include "base/number.h"
#include "read/core/block.h"

/* No more words fit in such a line than a block can hold, and no more digits in a double. */
enum { PLAIN_LONGEST_LINE = 2 * BLOCK_MOST_WORDS, PLAIN_MOST_DIGITS = 15 };

static inline const char *plain_digits(const char *text, uint64_t *value)
{
    for (unsigned digit; (digit = (unsigned char)*text - (unsigned)'0') <= 9; text++)
        *value = *value * 10 + digit;
    return text;
}

/* Gives what follows the number; NULL where the short cut does not serve. */
static inline const char *plain_number(const char *text, word *out)
{
    bool negative = *text == '-';
    uint64_t mantissa = 0;
    const char *end = plain_digits(text + negative, &mantissa);
    ptrdiff_t digits = end - text - negative;
    ptrdiff_t decimals = 0;
    out->has_point = *end == '.';
    if (out->has_point) {
        const char *point = end;
        end = plain_digits(point + 1, &mantissa);
        decimals = end - point - 1;
    }
    if (digits + decimals == 0 || digits + decimals > PLAIN_MOST_DIGITS)
        return NULL;
    double size = (double)(int64_t)mantissa / number_power_of_ten((int)decimals);
    out->number = size * (1 - 2 * negative);
    return end;
}

/* False, with the words spoilt, for any other line. The line must be followed by a control character or
 * a ;. */
static inline bool plain_line(span line, block *result)
{
    const char *next = line.start;
    const char *const end = next + line.length;
    word *out = result->words;
    if (line.length > PLAIN_LONGEST_LINE)
        return false;
    for (; next < end; out++) {
        char letter = (char)(*next & ~('a' - 'A'));
        *out = (word){.letter = letter, .column = (uint16_t)(next - line.start + 1)};
        if (letter < 'A' || letter > 'Z' || letter == 'O' || !(next = plain_number(next + 1, out)))
            return false;
        if (*next == ' ')
            next++;
    }
    result->word_count = (size_t)(out - result->words);
    result->plain = true;
    return true;
}

#endif
