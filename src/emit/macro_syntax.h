/* Turns a formula's variables and expressions into the macro syntax that a post describes. */
#ifndef EMIT_MACRO_SYNTAX_H
#define EMIT_MACRO_SYNTAX_H

#include "emit/post.h"
#include "read/macro/macro.h"

enum { SPELT_SIZE = 512, VARIABLE_SIZE = 96 };

typedef char variable_text[VARIABLE_SIZE];

typedef struct {
    const post *post;
    variable_text values[MACRO_MOST][MACRO_MOST_VALUES];
    variable_text results[LINEAR_COUNT]; /* in the program's unit */
    variable_text in_words[AXIS_COUNT];  /* the same, as they follow an axis's letter */
    variable_text spare;
    int last_number;
} macro_syntax;

/* Gives each value its variable. False, with an error, if the post has no syntax for it or too
 * few variables. */
bool macro_syntax_init(macro_syntax *self, const post *target, const macro_set *macros, const settings *set,
                       diagnostics *diag);
/* One more global variable. */
void macro_syntax_name(macro_syntax *self, const char *name, variable_text out, const settings *set,
                       diagnostics *diag);
void spell_in_word(const macro_syntax *self, const char *variable_name, variable_text out);
void spell_number(double value, char out[SPELT_SIZE]);
/* Puts a text in the place of {value} in one of the post's codes. */
void spell_code(const macro_syntax *self, post_code code, const char *value, char out[SPELT_SIZE]);
/* False if it is too long, or the post lacks a function of it. */
bool spell_formula(const macro_syntax *self, const macro_set *macros, size_t index, formula which,
                   char out[SPELT_SIZE]);

#endif
