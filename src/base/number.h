/* Decimal numbers to and from text: no locale, no negative zero. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/text.h"

enum { NUMBER_MAX_DECIMALS = 9, NUMBER_MOST_EXACT_POWER = 22, NUMBER_TEXT_SIZE = 48 };

typedef struct {
    int decimals;
    int least_digits;  /* before the point, padded with zeros: 4 gives O0012, 0 gives .5 */
    bool always_point; /* 50. for 50 */
    bool keep_zeros;   /* 1.500 for 1.5 */
    bool plus_sign;
} number_style;

/* Ten to a power from 0 to 22, exactly. */
static inline double number_power_of_ten(int power)
{
    static const double powers[NUMBER_MOST_EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                               1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                               1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    return powers[power];
}

/* The value of text already known to hold only a sign, digits, one point and blanks. */
double number_scan(const char *text, const char *end, bool *has_point);

/* Reads a whole string as one plain decimal; blanks may surround it. */
bool number_parse(const char *text, double *value);

/* The same with an exponent or without, as other programs write their data. */
bool number_parse_scientific(span text, double *value);

/* Reads exactly `count` decimals separated by commas. */
bool number_parse_list(const char *text, double *values, size_t count);

/* A length in mm. It may end in mm, µm, in or ". Else a fraction, as 1-1/4, is in inches, and a decimal
 * counts in `unit` mm. */
bool number_parse_length(span text, double unit, double *value);
/* Exactly `count` of them, separated by commas. */
bool number_parse_lengths(const char *text, double unit, double *values, size_t count);

/* Writes count / 10^decimals, unterminated, in fewer than NUMBER_TEXT_SIZE bytes; returns the end. */
char *number_print(char *out, int64_t count, const number_style *style);

/* Least first. */
void number_sort(double *values, size_t count);

/* The nearest whole number, halves away from zero, held within ±10^18. */
static inline int64_t number_round(double value)
{
    const double most = 1e18;
    return (int64_t)(fabs(value) < most ? value + copysign(0.5, value) : copysign(most, value));
}

/* Writes a value rounded to the style's decimals, and terminates it. */
static inline void number_spell(char *out, double value, const number_style *style)
{
    *number_print(out, number_round(value * number_power_of_ten(style->decimals)), style) = '\0';
}

#endif
