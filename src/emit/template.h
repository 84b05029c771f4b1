/* A post's templates, compiled once into lines, words and pieces. docs/posts.md describes the language. */
#ifndef EMIT_TEMPLATE_H
#define EMIT_TEMPLATE_H

#include "base/xml.h"
#include "emit/post_terms.h"
#include "setup/settings.h"

enum {
    PIECE_TEXT_SIZE = 14,
    TEMPLATE_MOST_LINES = 1024,
    TEMPLATE_MOST_WORDS = 4096,
    TEMPLATE_MOST_PIECES = 8192,
};

/* Some literal text, then a field; FIELD_COUNT for none. */
typedef struct {
    char text[PIECE_TEXT_SIZE];
    uint8_t length;
    uint8_t field;
} template_piece;

/* Holds if, of the fields `tested`, just those of `needs` are present. */
typedef struct {
    field_set tested, needs;
} condition;

typedef struct {
    condition when;
    uint16_t first, count; /* its pieces */
    post_code sets;        /* the mode that its literal text selects */
} template_word;

typedef struct {
    condition when;
    uint16_t first, count; /* its words */
    field_set uses;
    uint32_t holes; /* one bit for the code of each kind that it is for */
    bool numbered, indented;
    bool verified;
} template_line;

typedef struct {
    uint16_t first, count; /* its lines */
    field_set uses;
} event_template;

typedef struct {
    size_t line_count, word_count, piece_count;
    template_line lines[TEMPLATE_MOST_LINES];
    template_word words[TEMPLATE_MOST_WORDS];
    template_piece pieces[TEMPLATE_MOST_PIECES];
} template_store;

typedef struct {
    template_store *store;
    const span *codes; /* by post_code */
    const settings *set;
    const xml_file *xml;
    diagnostics *diag;
} template_compiler;

/* Compiles an <on> element. `result` comes in as the template that it replaces, for <inherited/>. */
bool template_compile(const template_compiler *compiler, const xmlNode *on, post_event event,
                      event_template *result);

static inline bool condition_holds(const condition *when, field_set present)
{
    return (present & when->tested) == when->needs;
}

#endif
