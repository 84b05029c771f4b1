/* Characters: decoding what users' files hold into UTF-8, and spelling it in ASCII. No locale is used. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bytes that are not terminated and belong to someone else. */
typedef struct {
    const char *start;
    size_t length;
} span;

enum { TEXT_INVALID = 0xFFFD };

span span_of(const char *text);
/* Without the blanks and line ends around it. */
span span_trim(span text);

bool span_equal(span one, span other);
/* Letter case aside. */
bool span_is(span text, const char *word);
/* Whether it is one of some words that blanks separate, letter case aside. */
bool span_among(span text, const char *words);
/* Whether `part` stands anywhere in a text, letter case and blanks aside. */
bool text_mentions(span text, const char *part);
/* Takes the first word, and the blanks after it, off a text that starts with one. */
span text_next_word(span *text);

/* Takes all before the first of some separators, and that too, off a text. Without one it takes all, and
 * leaves a text whose start is NULL. */
span text_split(span *text, const char *separators);

/* Takes one character off a non-empty span; a byte that is not UTF-8 gives TEXT_INVALID. */
uint32_t text_next(span *text);
bool text_is_utf8(span text);
/* Control characters, and those that break a line or reorder text unseen. */
bool text_is_control(uint32_t character);

/* Converts to UTF-8 in `out`. False if the text is not in that encoding or does not fit. */
bool text_convert(const char *encoding, span text, char *out, size_t capacity, size_t *length);
/* The other way. */
bool text_convert_to(const char *encoding, span text, char *out, size_t capacity, size_t *length);
/* The text itself if it is UTF-8; else read as code page 1251 or 1252, into `out` (3 bytes for each). */
span text_decode(span text, char *out, size_t capacity);

/* The usual ASCII spelling of a Latin or Cyrillic letter or a workshop sign; NULL where there is none. */
const char *text_in_ascii(uint32_t character);

/* If `text` starts with `prefix`, letter case and blanks aside, takes the prefix off. */
bool text_take_prefix(span *text, span prefix);
bool text_equal_any_case(const char *one, const char *other);

static inline char text_upper(char letter)
{
    return (char)(letter >= 'a' && letter <= 'z' ? letter - ('a' - 'A') : letter);
}

static inline bool text_is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static inline bool text_is_letter(char letter)
{
    return text_upper(letter) >= 'A' && text_upper(letter) <= 'Z';
}

/* Copies at most `width` characters, with a stand-in for any that a terminal would act on. */
void text_copy_printable(char *out, size_t size, span text, size_t width);

/* Adds an item to a terminated list such as "mm, inch", as far as it fits. */
void text_list_add(char *list, size_t size, span item);

#endif
