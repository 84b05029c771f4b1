#include "base/number.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* A double holds under 17 digits, so later ones only shift the point. */
#define MANTISSA_FULL UINT64_C(100000000000000000)

double number_scan(const char *text, const char *end, bool *has_point)
{
    uint64_t mantissa = 0;
    int decimals = 0;
    int point = 0;
    bool negative = false;
    for (; text < end; text++) {
        unsigned digit = (unsigned)(*text - '0');
        if (digit > 9) {
            point |= *text == '.';
            negative |= *text == '-';
        } else if (mantissa < MANTISSA_FULL) {
            mantissa = mantissa * 10 + digit;
            decimals += point;
        } else {
            decimals -= !point;
        }
    }
    *has_point = point;
    double whole = (double)(int64_t)mantissa;
    double value = decimals >= 0 && decimals <= NUMBER_MOST_EXACT_POWER
                       ? whole / number_power_of_ten(decimals)
                       : whole * pow(10, -decimals);
    return negative ? -value : value;
}

/* Returns what follows the number and its blanks, or NULL where there is no number. */
static const char *parse_one(const char *text, double *value)
{
    static const char digits[] = "0123456789";
    text += strspn(text, " \t");
    const char *end = text + (*text == '-' || *text == '+');
    size_t before = strspn(end, digits);
    size_t after = 0;
    end += before;
    if (*end == '.') {
        after = strspn(end + 1, digits);
        end += after + 1;
    }
    bool has_point = false;
    *value = number_scan(text, end, &has_point);
    return before + after > 0 && isfinite(*value) ? end + strspn(end, " \t") : NULL;
}

bool number_parse(const char *text, double *value)
{
    return number_parse_list(text, value, 1);
}

bool number_parse_scientific(span text, double *value)
{
    char plain[2 * NUMBER_TEXT_SIZE];
    if (text.length >= sizeof plain || memchr(text.start, '\0', text.length))
        return false;
    memcpy(plain, text.start, text.length);
    plain[text.length] = '\0';
    double power = 0;
    const char *rest = parse_one(plain, value);
    if (rest && text_upper(*rest) == 'E' && !strchr(rest, '.'))
        rest = parse_one(rest + 1, &power);
    if (power != 0)
        *value = power < 0 ? *value / pow(10, -power) : *value * pow(10, power);
    return rest && !*rest && isfinite(*value);
}

bool number_parse_list(const char *text, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        text = parse_one(text, &values[i]);
        if (!text || *text != (i + 1 < count ? ',' : '\0'))
            return false;
        text++;
    }
    return true;
}

/* The digits of a value below 10^8, one to a byte and the first in the lowest. Each product with its shift is
 * a division, by 100 and by 10, of several parts at once. */
static uint64_t digits_of(uint32_t value)
{
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return tens | (twos - tens * 10) << 8;
}

static void digits_store(char *out, uint64_t digits)
{
    uint64_t bytes = digits + UINT64_C(0x0101010101010101) * '0';
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    bytes = __builtin_bswap64(bytes);
#endif
    memcpy(out, &bytes, sizeof bytes);
}

/* At most eight digits, of which at least one stands before the point. */
static char *print_short(char *out, uint32_t value, const number_style *style)
{
    uint64_t digits = digits_of(value);
    int whole = 8 - style->decimals;
    int leading_zeros = __builtin_ctzll(digits | UINT64_C(1) << 8 * (whole - style->least_digits)) / 8;
    digits_store(out, digits >> 8 * leading_zeros);
    out += whole - leading_zeros;
    uint64_t fraction = digits >> 8 >> 8 * (whole - 1);
    int decimals = style->keep_zeros ? style->decimals : (70 - __builtin_clzll(fraction << 1 | 1)) / 8;
    *out = '.';
    digits_store(out + 1, fraction);
    return out + decimals + ((decimals > 0) | style->always_point);
}

static char *print_long(char *out, uint64_t rest, const number_style *style)
{
    /* Digits come last first, so they are built backward from the middle of a scratch area. */
    enum { WIDTH = 32 };
    char scratch[2 * WIDTH];
    char *const end = scratch + WIDTH;
    char *first = end;
    memset(end, 0, WIDTH);
    int decimals = style->decimals;
    for (; !style->keep_zeros && decimals > 0 && rest % 10 == 0; decimals--)
        rest /= 10;
    for (int i = 0; i < decimals; i++, rest /= 10)
        *--first = (char)('0' + rest % 10);
    if (decimals > 0 || style->always_point)
        *--first = '.';
    int least = decimals == 0 && style->least_digits == 0 ? 1 : style->least_digits;
    for (int i = 0; rest > 0 || i < least; i++, rest /= 10)
        *--first = (char)('0' + rest % 10);
    memcpy(out, first, WIDTH);
    return out + (end - first);
}

char *number_print(char *out, int64_t count, const number_style *style)
{
    *out = count < 0 ? '-' : '+';
    out += (count < 0) | style->plus_sign;
    uint64_t size = count < 0 ? -(uint64_t)count : (uint64_t)count;
    if (size < 100000000 && style->least_digits > 0 && style->least_digits + style->decimals <= 8)
        return print_short(out, (uint32_t)size, style);
    return print_long(out, size, style);
}

static bool parse_plain(span text, double *value)
{
    char digits[NUMBER_TEXT_SIZE] = "";
    if (text.length >= sizeof digits)
        return false;
    memcpy(digits, text.start, text.length);
    return number_parse(digits, value);
}

static bool parse_fraction(span text, const char *slash, double *value)
{
    const char *first = slash;
    double whole = 0;
    double below = 0;
    while (first > text.start && text_is_digit(first[-1]))
        first--;
    span before = span_trim((span){text.start, (size_t)(first - text.start)});
    const double sign = text_take_prefix(&before, span_of("-")) ? -1 : 1;
    before.length -= before.length > 1 && before.start[before.length - 1] == '-';
    if ((before.length > 0 &&
         (!parse_plain(before, &whole) || !text_is_digit(before.start[before.length - 1]))) ||
        !parse_plain((span){first, (size_t)(slash - first)}, value) ||
        !parse_plain((span){slash + 1, text.length - (size_t)(slash + 1 - text.start)}, &below) ||
        below < 1 || whole < 0)
        return false;
    *value = sign * (whole + *value / below);
    return true;
}

bool number_parse_length(span text, double unit, double *value)
{
    static const struct {
        const char *name;
        double size;
    } units[] = {{"mm", 1}, {"µm", 0.001}, {"in", 25.4}, {"inch", 25.4}, {"\"", 25.4}};
    text = span_trim(text);
    const char *slash = text.length > 0 ? memchr(text.start, '/', text.length) : NULL;
    unit = slash ? 25.4 : unit;
    for (size_t i = 0; i < COUNT(units); i++) {
        const size_t length = strlen(units[i].name);
        if (text.length > length &&
            span_is((span){text.start + text.length - length, length}, units[i].name)) {
            text.length -= length;
            unit = units[i].size;
            break;
        }
    }
    if (text.length == 0 || !(slash ? parse_fraction(text, slash, value) : parse_plain(text, value)))
        return false;
    *value *= unit;
    return true;
}

bool number_parse_lengths(const char *text, double unit, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const span next = {text, strcspn(text, ",")};
        if (!number_parse_length(next, unit, &values[i]) || (text[next.length] == ',') != (i + 1 < count))
            return false;
        text += next.length + 1;
    }
    return true;
}

static int by_size(const void *one, const void *other)
{
    return (*(const double *)one > *(const double *)other) - (*(const double *)one < *(const double *)other);
}

void number_sort(double *values, size_t count)
{
    qsort(values, count, sizeof *values, by_size);
}
