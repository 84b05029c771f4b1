#include "setup/tools/pattern.h"

#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "ir/pose.h"

enum { FINEST_FRACTION = 64 };

static char peek(span text, size_t ahead)
{
    return (char)(text.start && ahead < text.length ? text.start[ahead] : '\0');
}

static void skip(span *text, size_t count)
{
    *text = (span){text->start + count, text->length - count};
}

static void skip_blanks(span *text)
{
    while (peek(*text, 0) == ' ' || peek(*text, 0) == '_' || peek(*text, 0) == '\t')
        skip(text, 1);
}

static size_t digits_from(span text, size_t first)
{
    size_t count = 0;
    while (text_is_digit(peek(text, first + count)))
        count++;
    return count;
}

/* Of a fraction of an inch, as 3/8; 0 for anything else, as 16/90. */
static size_t fraction_from(span text, size_t first)
{
    const size_t above = digits_from(text, first);
    const size_t below =
        above > 0 && peek(text, first + above) == '/' ? digits_from(text, first + above + 1) : 0;
    double values[2] = {0};
    if (below == 0 || !number_parse_scientific((span){text.start + first, above}, &values[0]) ||
        !number_parse_scientific((span){text.start + first + above + 1, below}, &values[1]))
        return 0;
    const bool is_usual = values[0] < values[1] && values[1] <= FINEST_FRACTION &&
                          FINEST_FRACTION % (int)values[1] == 0 && fmod(values[0], 2) == 1;
    return is_usual ? above + 1 + below : 0;
}

static double take_unit(span *text)
{
    static const char *const names[] = {"MM", "INCHES", "INCH", "IN", "\"", "''"};
    for (size_t i = 0; i < COUNT(names); i++) {
        span rest = *text;
        const bool is_joined = peek(rest, 0) != ' ';
        /* "IN" after a blank may begin "IN STEEL". */
        if ((is_joined || strcmp(names[i], "IN") != 0 || rest.length == 3) &&
            text_take_prefix(&rest, span_of(names[i])) &&
            (i > 3 || !text_is_letter(peek(rest, 0)) || text_upper(peek(rest, 0)) == 'X')) {
            *text = rest;
            return i == 0 ? 1 : MM_PER_INCH;
        }
    }
    return 0;
}

static bool take_number(span *text, span manner, bool may_have_comma, pattern_field *field)
{
    const bool is_plain = span_is(field->key, "number");
    const size_t sign = peek(*text, 0) == '+' || (peek(*text, 0) == '-' && span_is(manner, "signed"));
    const size_t whole = digits_from(*text, sign);
    size_t fraction = is_plain ? 0 : fraction_from(*text, sign);
    if (!is_plain && !fraction && whole == 1 && strchr(" -", peek(*text, sign + 1)) &&
        fraction_from(*text, sign + 2))
        fraction = 2 + fraction_from(*text, sign + 2);
    const bool has_point = !fraction && (peek(*text, sign + whole) == '.' ||
                                         (peek(*text, sign + whole) == ',' && may_have_comma && !is_plain &&
                                          digits_from(*text, sign + whole + 1)));
    const size_t length =
        sign + (fraction ? fraction : whole + (has_point ? 1 + digits_from(*text, sign + whole + 1) : 0));
    char digits[NUMBER_TEXT_SIZE];
    for (size_t i = 0; i < length && i < sizeof digits; i++)
        digits[i] = (char)(text->start[i] == ',' ? '.' : text->start[i]);
    if (length >= sizeof digits || !number_parse_length((span){digits, length}, 1, &field->value))
        return false;
    field->value /= fraction ? MM_PER_INCH : 1;
    skip(text, length);
    field->unit = is_plain ? 0 : take_unit(text);
    if (field->unit == 0)
        field->unit = fraction ? MM_PER_INCH : span_is(manner, "mm") ? 1 : 0;
    field->value *= span_is(manner, "twice") || (span_is(manner, "side") && field->value <= 45) ? 2 : 1;
    if (span_is(manner, "positive"))
        return field->value > 0;
    return span_is(manner, "marked") ? field->unit > 0 : !span_is(manner, "decimal") || has_point;
}

static bool take_field(span *text, span name, bool may_have_comma, pattern_match *found)
{
    pattern_field field = {.key = text_split(&name, ":")};
    const span manner = name.start ? name : span_of("");
    if (manner.length == 0 || span_among(manner, "signed marked decimal mm twice side positive")) {
        if (!take_number(text, manner, may_have_comma, &field))
            return false;
    } else {
        span word = {text->start, digits_from(*text, 0)};
        word.length += word.length == 0 && text_is_letter(peek(*text, 0)) && !text_is_letter(peek(*text, 1));
        field.value = found->gauge ? found->gauge(found->context, manner, word) : 0;
        field.unit = MM_PER_INCH;
        if (field.value == 0)
            return false;
        skip(text, word.length);
    }
    if (field.key.length > 0 && found->count < PATTERN_MOST_FIELDS)
        found->fields[found->count++] = field;
    return true;
}

/* A stretch of a pattern that has no star. */
static bool take_stretch(span stretch, span *text, pattern_match *found)
{
    char last = ' ';
    while (stretch.length > 0) {
        last = *stretch.start;
        skip(&stretch, 1);
        if (last == ' ' || last == '_') {
            if (last == '_' && peek(*text, 0) != ' ')
                return false;
            skip_blanks(text);
        } else if (last == '~') {
            found->end = text->start;
        } else if (last == '{') {
            const span name = text_split(&stretch, "}");
            if (!take_field(text, name, peek(stretch, 0) != ',', found))
                return false;
        } else if (last == '$' ? text->length > 0 : text_upper(last) != text_upper(peek(*text, 0))) {
            return false;
        } else {
            skip(text, last != '$');
        }
    }
    return !text_is_letter(last) || !text_is_letter(peek(*text, 0));
}

/* A word goes on through its letters, and a number through its point or its stroke; neither starts in the
 * other's middle, as in D1 or 2FL, but a word may follow a number. */
static bool starts_word(const char *first, const char *place)
{
    if (place == first)
        return true;
    const bool is_number = text_is_digit(*place) || *place == '.';
    if (is_number && place - first > 1 && strchr("_,", place[-1]) && text_is_digit(place[-2]))
        return false;
    return is_number ? !text_is_letter(place[-1]) && !text_is_digit(place[-1]) && place[-1] != '.' &&
                           place[-1] != '/'
                     : !text_is_letter(*place) || !text_is_letter(place[-1]);
}

bool pattern_find(span pattern, span text, pattern_match *found)
{
    const char *const first = text.start;
    bool is_anchored = peek(pattern, 0) == '^';
    skip(&pattern, is_anchored);
    found->count = 0;
    for (found->start = found->end = NULL; pattern.start; is_anchored = false) {
        const span stretch = span_trim(text_split(&pattern, "*"));
        const size_t count = found->count;
        const char *const end = found->end;
        span rest = text;
        while ((text.length > 0 && !starts_word(first, text.start)) || !take_stretch(stretch, &rest, found)) {
            if (is_anchored || text.length == 0)
                return false;
            skip(&text, 1);
            rest = text;
            found->count = count;
            found->end = end;
        }
        found->start = found->start ? found->start : text.start;
        text = rest;
    }
    found->end = found->end ? found->end : text.start;
    return true;
}
