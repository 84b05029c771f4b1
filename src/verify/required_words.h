/* For read-back: the words that a written program must hold although they change no path or state. These are
 * what the source restates, carried M-codes and tuning words, and what the control's facts require. A
 * function that returns a text returns what is missing, or NULL. */
#ifndef VERIFY_REQUIRED_WORDS_H
#define VERIFY_REQUIRED_WORDS_H

#include "emit/post.h"
#include "ir/state.h"

enum { MOST_REQUIRED_WORDS = 16 };

typedef struct {
    const post *post;
    control_facts facts; /* from the table, whatever the writer has gone by */
    unsigned owed;       /* the RESTATED_ bits of what has yet to be read */
    bool needs_offset;   /* since TCP was switched */
    size_t word_count;
    carried_words words[MOST_REQUIRED_WORDS]; /* that have yet to be read */
} required_words;

/* Before the operation's text is read. */
void required_words_open(required_words *self, const operation *meant);
/* For each part of that text. */
void required_words_see_text(required_words *self, span text);
/* For each operation but a move that is read in it; `before` is the state that it finds. */
const char *required_words_see(required_words *self, const operation *meant, const operation *read,
                               const machine_state *before);
const char *required_words_close(required_words *self, const operation *meant, const machine_state *read);

static inline bool required_words_pending(const required_words *self)
{
    return self->owed || self->needs_offset || self->word_count > 0;
}

#endif
