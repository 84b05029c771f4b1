/* Fills a post's templates with values, and puts the lines on pages. It keeps the control's modal state, the
 * block numbers, and a comment that waits for the end of its block. */
#ifndef EMIT_PRINTER_H
#define EMIT_PRINTER_H

#include "emit/comment.h"
#include "emit/page.h"
#include "emit/post.h"

/* The longest line that a setting allows, and the longest field past it. */
enum { PRINTER_LINE_ROOM = 3 * COMMENT_LINE_SIZE };

typedef struct {
    const number_format *format; /* NULL for a text */
    int64_t count;
    span text;
} field_value;

typedef struct {
    const post *post;
    const settings *set;
    diagnostics *diag;
    page_sink *out;
    page *page;
    size_t used;         /* of the page's text */
    const operation *op; /* the one being written */
    uint64_t lines;
    int block; /* the last number written, if `has_numbered` */
    bool has_numbered;
    post_event event;
    post_code hole; /* the kind that is being written */
    bool continues; /* the last line that was written as it stood ends in a mark for more */

    field_set present;
    field_value values[FIELD_COUNT];
    post_code wanted[MODE_COUNT], modes[MODE_COUNT];

    /* Carried words that join the next line with axis words: those for a move's start, and for its end. */
    char joined[2][CARRIED_TEXT_SIZE];
    bool has_joined, is_mid_move;
    size_t remark_length;
    char remark[PRINTER_LINE_ROOM];
} printer;

/* Writes an event from the fields given since the last, and clears them. Refuses one that the post lacks. */
void printer_event(printer *self, post_event event);

/* Closes the text of the present operation. */
void printer_end_passage(printer *self, passage_role role);

/* Writes a comment or a message, on as many lines as it takes. */
void printer_comment(printer *self, post_event event, span text);
/* The same, but a short comment waits to join the next line. */
void printer_hold_comment(printer *self, span text);
/* Gives a waiting comment a line of its own. */
void printer_release_comment(printer *self);

/* Has words wait for their move. False if there is no room. */
bool printer_join(printer *self, const char *words, block_part part);
/* Writes words in a block of their own. */
void printer_words(printer *self, const char *words);
/* The same for those that wait. */
void printer_release_words(printer *self, block_part part);
/* Writes a block as it stands, but for unsafe characters in its comments. Read-back passes over it. */
void printer_verbatim(printer *self, const pass_through_block *unread);

static inline void printer_flag(printer *self, post_field field, bool present)
{
    self->present |= present ? FIELD_BIT(field) : 0;
}

static inline void printer_count(printer *self, post_field field, post_number number, int64_t count)
{
    self->present |= FIELD_BIT(field);
    self->values[field].format = &self->post->numbers[number];
    self->values[field].count = count;
}

static inline void printer_number(printer *self, post_field field, post_number number, double value)
{
    printer_count(self, field, number, post_count(self->post, number, value));
}

static inline void printer_text(printer *self, post_field field, span text)
{
    printer_flag(self, field, text.length > 0);
    self->values[field] = (field_value){.text = text};
}

/* Refuses a code that the post lacks. */
void printer_code(printer *self, post_code code);

/* A code that is left out while the control is in that mode. True if the mode changes. */
static inline bool printer_mode(printer *self, post_field mode, post_code code)
{
    self->wanted[mode] = code;
    if (self->modes[mode] == code)
        return false;
    printer_code(self, code);
    return true;
}

#endif
