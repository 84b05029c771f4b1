#include "emit/comment.h"
#include "base/memory.h"

#include <string.h>

enum { SPELLING_SIZE = 32, PLUS_MINUS = 0xB1 };

static bool is_allowed(const settings *set, char letter)
{
    return text_is_letter(letter) || text_is_digit(letter) || letter == ' ' ||
           (letter > ' ' && strchr(set->comment.punctuation, letter));
}

/* The nearest sign that the control takes, else a blank. */
static char safe_sign(const settings *set, char letter)
{
    static const char pairs[] = "([)]{[}];,!./_\\_";
    if (is_allowed(set, letter))
        return (char)(set->comment.upper_case ? text_upper(letter) : letter);
    for (const char *pair = pairs; *pair; pair += 2)
        if (pair[0] == letter && is_allowed(set, pair[1]))
            return pair[1];
    return ' ';
}

/* A sign that carries meaning becomes a word where the control lacks it. Some mean something only after a
 * number. */
static const char *in_words(char sign, bool follows_digit, span rest)
{
    static const char *const words[] = {"+ PLUS ", "- MINUS ", "% PCT ", "< LT ",    "> GT ", "& AND ",
                                        "@ AT ",   "#NO.",     "= EQ ",  "~ ABOUT ", "* X "};
    const bool precedes_digit = rest.length > 0 && text_is_digit(rest.start[0]);
    const bool is_between_digits = follows_digit && precedes_digit;
    if (sign == '"' || sign == ':' || sign == '/')
        return sign == '"'          ? (follows_digit ? " IN " : NULL)
               : !is_between_digits ? NULL
               : sign == ':'        ? " TO "
                                    : " OVER ";
    for (size_t i = 0; i < COUNT(words); i++)
        if (words[i][0] == sign && (follows_digit || (sign != '*' && sign != '%')) &&
            (precedes_digit || sign != '~'))
            return words[i] + 1;
    return NULL;
}

/* Takes one character off the text and spells it safely; gives the spelling's length. */
static size_t spell_next(const settings *set, span *text, char before, char out[SPELLING_SIZE])
{
    const char *start = text->start;
    uint32_t character = text_next(text);
    bool printable = !text_is_control(character) && character != TEXT_INVALID;
    size_t length = (size_t)(text->start - start);
    if (printable && character > '~' && set->comment.unicode) {
        memcpy(out, start, length);
        return length;
    }
    span ascii = {printable ? start : " ", 1};
    if (printable && character > '~')
        ascii = span_of(text_in_ascii(character) ? text_in_ascii(character) : "_");
    if (printable && character == PLUS_MINUS && !(is_allowed(set, '+') && is_allowed(set, '/')))
        ascii = span_of("PLUS OR MINUS ");
    size_t used = 0;
    for (size_t i = 0; i < ascii.length; i++) {
        const char *words =
            is_allowed(set, ascii.start[i]) ? NULL : in_words(ascii.start[i], text_is_digit(before), *text);
        const span spelt = words ? span_of(words) : (span){ascii.start + i, 1};
        for (size_t k = words && *words == ' ' && before == ' '; k < spelt.length; k++)
            out[used++] = safe_sign(set, spelt.start[k]);
    }
    return used;
}

static bool is_active(const settings *set, span line)
{
    for (span openings = span_trim(span_of(set->comment.active)); openings.length > 0;)
        if (text_take_prefix(&line, text_next_word(&openings)))
            return true;
    return false;
}

span comment_next_line(const settings *set, span *rest, size_t width, char line[COMMENT_LINE_SIZE])
{
    /* The first byte is kept for the mark that spoils an active opening. */
    size_t used = 1;
    size_t used_at_blank = 0;
    span rest_at_blank = *rest;
    while (rest->length > 0) {
        span after = *rest;
        char macro_syntax[SPELLING_SIZE];
        size_t length = spell_next(set, &after, (char)(used > 1 ? line[used - 1] : ' '), macro_syntax);
        bool is_blank = length == 1 && macro_syntax[0] == ' ';
        if (is_blank && (used == 1 || line[used - 1] == ' '))
            length = 0;
        if (is_blank && used > 1) {
            used_at_blank = used;
            rest_at_blank = after;
        }
        /* One sign's words may be longer than the narrowest line. */
        length = used == 1 && length >= width ? width - 1 : length;
        if (used + length > width) {
            used = used_at_blank ? used_at_blank : used;
            *rest = used_at_blank ? rest_at_blank : *rest;
            break;
        }
        memcpy(line + used, macro_syntax, length);
        used += length;
        *rest = after;
    }
    span text = span_trim((span){line + 1, used - 1});
    if (!is_active(set, text))
        return text;
    line[0] = '_';
    return span_trim((span){line, used});
}

size_t comment_make_safe(const settings *set, span block, bool has_brackets, char *out, size_t width)
{
    size_t used = 0;
    int depth = 0;
    bool in_tail = false;
    bool in_string = false;
    while (block.length > 0 && used < width) {
        char next = block.start[0];
        int change = has_brackets && !in_tail ? (next == '(') - (next == ')' && depth > 0) : 0;
        bool is_text = (in_tail && !(next == '~' && block.length == 1 && !has_brackets)) ||
                       (depth > 0 && depth + change > 0);
        depth += change;
        if (is_text || next < ' ' || next > '~') {
            used += spell_next(set, &block, (char)(used > 0 ? out[used - 1] : ' '), out + used);
            continue;
        }
        if (next == ';' && block.length == 1)
            return used;
        in_string ^= next == '"' && !has_brackets;
        in_tail |= next == ';' && !in_string;
        out[used++] = (char)(in_tail && has_brackets ? '(' : next);
        text_next(&block);
    }
    if (in_tail && has_brackets)
        out[used++] = ')';
    return block.length > 0 || used > width ? 0 : used;
}
