#include "base/text.h"

#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

span span_of(const char *text)
{
    return (span){text, strlen(text)};
}

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t' || letter == '\n' || letter == '\r';
}

span span_trim(span text)
{
    while (text.length > 0 && is_blank(text.start[0]))
        text = (span){text.start + 1, text.length - 1};
    while (text.length > 0 && is_blank(text.start[text.length - 1]))
        text.length--;
    return text;
}

bool span_equal(span one, span other)
{
    return one.length == other.length && (one.length == 0 || memcmp(one.start, other.start, one.length) == 0);
}

span text_next_word(span *text)
{
    span word = {text->start, 0};
    if (text->length == 0)
        return word;
    while (word.length < text->length && !is_blank(word.start[word.length]))
        word.length++;
    *text = span_trim((span){text->start + word.length, text->length - word.length});
    return word;
}

uint32_t text_next(span *text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text->start;
    size_t available = text->length;
    *text = (span){text->start + 1, available - 1};
    if (bytes[0] < 0x80)
        return bytes[0];
    size_t extra = (size_t)(bytes[0] >= 0xC0) + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (extra == 0 || extra >= available || bytes[0] > 0xF4)
        return TEXT_INVALID;
    uint32_t character = bytes[0] & (0x3FU >> extra);
    for (size_t i = 1; i <= extra; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return TEXT_INVALID;
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    if (character < least[extra] || character > 0x10FFFF || (character >= 0xD800 && character <= 0xDFFF))
        return TEXT_INVALID;
    *text = (span){text->start + extra, text->length - extra};
    return character;
}

bool text_is_utf8(span text)
{
    while (text.length > 0) {
        size_t before = text.length;
        if (text_next(&text) == TEXT_INVALID && before - text.length == 1)
            return false;
    }
    return true;
}

bool text_is_control(uint32_t character)
{
    return character < ' ' || (character >= 0x7F && character <= 0x9F) ||
           (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
}

static bool convert(const char *from, const char *to, span text, char *out, size_t capacity, size_t *length)
{
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1)
        return false;
    /* iconv takes its input as char ** and does not write to it. */
    char *input = NULL;
    memcpy(&input, &text.start, sizeof input);
    size_t room = capacity;
    bool whole = iconv(converter, &input, &text.length, &out, &room) != (size_t)-1;
    iconv_close(converter);
    *length = capacity - room;
    return whole;
}

bool text_convert(const char *encoding, span text, char *out, size_t capacity, size_t *length)
{
    return convert(encoding, "UTF-8", text, out, capacity, length);
}

bool text_convert_to(const char *encoding, span text, char *out, size_t capacity, size_t *length)
{
    return convert("UTF-8", encoding, text, out, capacity, length);
}

/* Russian words are runs of high bytes; Western ones have an accent here and there. */
static bool looks_cyrillic(span text)
{
    size_t run = 0;
    for (size_t i = 0; i < text.length && run < 3; i++)
        run = (unsigned char)text.start[i] >= 0xC0 ? run + 1 : 0;
    return run >= 3;
}

span text_decode(span text, char *out, size_t capacity)
{
    size_t length = 0;
    if (!text_is_utf8(text) &&
        (text_convert(looks_cyrillic(text) ? "CP1251" : "CP1252", text, out, capacity, &length) ||
         text_convert("ISO-8859-1", text, out, capacity, &length)))
        return (span){out, length};
    return text;
}

const char *text_in_ascii(uint32_t character)
{
    static const char *const latin[] = {
        "A", "A", "A", "A", "Ae", "A", "AE", "C", "E",   "E", "E", "E", "I",  "I", "I",  "I",
        "D", "N", "O", "O", "O",  "O", "Oe", "x", "DIA", "U", "U", "U", "Ue", "Y", "Th", "ss",
        "a", "a", "a", "a", "ae", "a", "ae", "c", "e",   "e", "e", "e", "i",  "i", "i",  "i",
        "d", "n", "o", "o", "o",  "o", "oe", "/", "o",   "u", "u", "u", "ue", "y", "th", "y"};
    static const char *const cyrillic[] = {
        "A", "B", "V", "G", "D", "E",  "Zh", "Z",  "I",  "J",    "K", "L", "M", "N", "O",  "P",
        "R", "S", "T", "U", "F", "Kh", "Ts", "Ch", "Sh", "Shch", "",  "Y", "",  "E", "Yu", "Ya",
        "a", "b", "v", "g", "d", "e",  "zh", "z",  "i",  "j",    "k", "l", "m", "n", "o",  "p",
        "r", "s", "t", "u", "f", "kh", "ts", "ch", "sh", "shch", "",  "y", "",  "e", "yu", "ya"};
    static const struct {
        uint32_t character;
        const char *ascii;
    } others[] = {{0xA0, " "},    {0xB0, " deg"},  {0xB1, "+/-"}, {0xB5, "u"},     {0xBC, "1/4"},
                  {0xBD, "1/2"},  {0xBE, "3/4"},   {0x3BC, "u"},  {0x401, "Yo"},   {0x404, "Ye"},
                  {0x406, "I"},   {0x407, "Yi"},   {0x451, "yo"}, {0x454, "ye"},   {0x456, "i"},
                  {0x457, "yi"},  {0x2013, "-"},   {0x2014, "-"}, {0x2019, "'"},   {0x201C, "\""},
                  {0x201D, "\""}, {0x2205, "DIA"}, {0x2212, "-"}, {0x2300, "DIA"}, {0x394, "Delta"}};
    if (character - 0xC0 < COUNT(latin))
        return latin[character - 0xC0];
    if (character - 0x410 < COUNT(cyrillic))
        return cyrillic[character - 0x410];
    for (size_t i = 0; i < COUNT(others); i++)
        if (others[i].character == character)
            return others[i].ascii;
    return NULL;
}

bool text_take_prefix(span *text, span prefix)
{
    size_t at = 0;
    for (size_t i = 0; i < prefix.length; i++) {
        if (is_blank(prefix.start[i]))
            continue;
        while (at < text->length && is_blank(text->start[at]))
            at++;
        if (at == text->length || text_upper(text->start[at++]) != text_upper(prefix.start[i]))
            return false;
    }
    *text = (span){text->start + at, text->length - at};
    return true;
}

bool text_equal_any_case(const char *one, const char *other)
{
    for (; *one && text_upper(*one) == text_upper(*other); one++)
        other++;
    return *one == *other;
}

void text_list_add(char *list, size_t size, span item)
{
    size_t used = strlen(list);
    snprintf(list + used, size - used, "%s%.*s", used ? ", " : "", (int)item.length, item.start);
}

void text_copy_printable(char *out, size_t size, span text, size_t width)
{
    size_t used = 0;
    for (; text.length > 0 && width > 0 && used + 5 < size; width--) {
        const char *start = text.start;
        uint32_t character = text_next(&text);
        if (character == TEXT_INVALID || text_is_control(character)) {
            out[used++] = character == '\t' ? ' ' : '?';
        } else {
            memcpy(out + used, start, (size_t)(text.start - start));
            used += (size_t)(text.start - start);
        }
    }
    out[used] = '\0';
}

bool span_is(span text, const char *word)
{
    size_t i = 0;
    while (i < text.length && word[i] && text_upper(text.start[i]) == text_upper(word[i]))
        i++;
    return i == text.length && !word[i];
}

bool span_among(span text, const char *words)
{
    for (span rest = span_of(words); rest.length > 0;) {
        span word = text_next_word(&rest);
        span left = text;
        if (word.length == text.length && text_take_prefix(&left, word))
            return true;
    }
    return false;
}

bool text_mentions(span text, const char *part)
{
    for (; text.length > 0; text = (span){text.start + 1, text.length - 1}) {
        span rest = text;
        if (text_take_prefix(&rest, span_of(part)))
            return true;
    }
    return false;
}

span text_split(span *text, const char *separators)
{
    span first = {text->start ? text->start : "", 0};
    while (first.length < text->length &&
           !(first.start[first.length] && strchr(separators, first.start[first.length])))
        first.length++;
    if (first.length == text->length)
        *text = (span){0};
    else
        *text = (span){first.start + first.length + 1, text->length - first.length - 1};
    return first;
}
