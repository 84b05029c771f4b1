/* "Did you mean…?": finds the known name that is nearest to a mistyped one. All inline, since cli/ uses it
 * too. */
#ifndef BASE_SUGGESTION_H
#define BASE_SUGGESTION_H

#include <stdio.h>
#include <string.h>

#include "base/text.h"

enum { SUGGESTION_NAME_SIZE = 64 };

/* Starts zeroed, but for the first. */
typedef struct {
    const char *typed;
    size_t edits, changes;
    char hint[2 * SUGGESTION_NAME_SIZE]; /* to follow a message: empty, or " (did you mean…?)" */
} suggestion;

static inline size_t suggestion_least(size_t one, size_t other)
{
    return one < other ? one : other;
}

/* Letters put in, left out, changed, or swapped with their neighbour. */
static inline size_t suggestion_edits(const char *one, const char *other)
{
    size_t table[SUGGESTION_NAME_SIZE][SUGGESTION_NAME_SIZE];
    const size_t rows = suggestion_least(strlen(one), SUGGESTION_NAME_SIZE - 1);
    const size_t columns = suggestion_least(strlen(other), SUGGESTION_NAME_SIZE - 1);
    for (size_t i = 0; i <= rows; i++)
        for (size_t k = 0; k <= columns; k++) {
            table[i][k] = i == 0 || k == 0
                              ? i + k
                              : suggestion_least(suggestion_least(table[i - 1][k], table[i][k - 1]) + 1,
                                                 table[i - 1][k - 1] +
                                                     (text_upper(one[i - 1]) != text_upper(other[k - 1])));
            if (i > 1 && k > 1 && one[i - 1] == other[k - 2] && one[i - 2] == other[k - 1])
                table[i][k] = suggestion_least(table[i][k], table[i - 2][k - 2] + 1);
        }
    return table[rows][columns];
}

/* Takes a suggestion, as a visitor of names. A name that holds all that was typed counts as two
 * edits away. */
static inline void suggestion_offer(void *context, const char *name)
{
    suggestion *self = context;
    const char *letters = self->typed + strspn(self->typed, "-");
    const size_t length = strlen(letters);
    const bool holds = length > 2 && strstr(name, letters);
    const size_t changes = suggestion_edits(self->typed, name);
    const size_t edits = suggestion_least(changes, holds ? 2 : SIZE_MAX);
    if ((holds || edits <= (length + 1) / 4) &&
        (!*self->hint || edits < self->edits || (edits == self->edits && changes < self->changes))) {
        self->edits = edits;
        self->changes = changes;
        snprintf(self->hint, sizeof self->hint, " (did you mean %.*s?)", SUGGESTION_NAME_SIZE, name);
    }
}

#endif
