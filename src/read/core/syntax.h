/* The interface of a syntax (ISO, Sinumerik, Klartext, APT): its parser, and an interpreter whose state
 * starts with a `core`. */
#ifndef READ_CORE_SYNTAX_H
#define READ_CORE_SYNTAX_H

#include "read/core/block.h"
#include "read/core/core.h"
#include "read/core/cursor.h"

enum { SPELLING_SIZE = 256 };

typedef struct syntax {
    size_t size; /* of its state, which starts zeroed */
    line_parser *(*parser_new)(const dialect *language);
    const block *(*parse)(line_parser *parser, span text);
    /* Takes the text of one block; NULL where that is always one line. */
    span (*take)(core *interpreter, cursor *from);
    /* Makes the variables, and the scope that finds them. */
    void (*start)(core *interpreter);
    /* Before a whole program; may be NULL. */
    void (*survey)(core *interpreter, const source *file);
    void (*run)(core *interpreter, const block *line, span text);
    /* Lines that arrive a few at a time have been run; may be NULL. */
    void (*pause)(core *interpreter);
    /* The text of the program, or of a file that it called, is over. */
    void (*run_out)(core *interpreter);
    /* Sets a variable as the counter of a loop. */
    bool (*count)(core *interpreter, span name, double value);

    /* For a block that goes to the control unread: a block that gives a variable its value, and one that
     * puts the control in the modes that the program has set, for a call its motion and cycle too. False
     * where that cannot be said. */
    bool (*spell_value)(const core *interpreter, variable which, double value, char out[SPELLING_SIZE]);
    bool (*spell_modes)(const core *interpreter, bool with_motion, char out[SPELLING_SIZE]);
    const char *extensions; /* of subprograms' files */
} syntax;

extern const syntax iso_syntax, sinumerik_syntax, klartext_syntax, apt_syntax;

#endif
