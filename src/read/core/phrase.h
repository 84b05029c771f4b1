/* For Sinumerik and Klartext: a block's words with their values evaluated, for the interpreter to take one by
 * one. */
#ifndef READ_CORE_PHRASE_H
#define READ_CORE_PHRASE_H

#include "read/core/syntax.h"

enum { NO_TERM = -1 };

typedef struct {
    core *interpreter;
    const block *line;
    ledger *account;
    bool has_unknown;
    /* Vacant where there is none. */
    double values[BLOCK_MOST_WORDS], indexes[BLOCK_MOST_WORDS], operands[BLOCK_MOST_OPERANDS];
} phrase;

void phrase_start(phrase *self, core *interpreter, const block *line);
bool phrase_evaluate(phrase *self, int index);
bool phrase_gather(phrase *self, core *interpreter, const block *line);

/* The first unused term with one of some names, which blanks separate. */
int phrase_find(const phrase *self, const char *names);
/* The same, marking it used. */
int phrase_take(phrase *self, const char *names);
/* Leaves the value alone, and gives false, where no such term has one. */
bool phrase_value(phrase *self, const char *names, double *value);
/* The same in mm. */
bool phrase_length(phrase *self, const char *names, double *length);
/* Takes a term with this name and this value. */
bool phrase_take_code(phrase *self, const char *name, double value);
/* The first unused term with this name and this value. */
int phrase_find_code(const phrase *self, const char *name, double value);
/* The ledger's slots of all unused terms with one of some names. */
uint64_t phrase_slots(const phrase *self, const char *names);

/* Takes these terms for carrying. A computed value is spelt as a number, since the variables are not passed
 * on. */
void phrase_collect(phrase *self, carried_words *words, uint64_t slots);
/* As ledger_carry. */
void phrase_carry(phrase *self, uint64_t slots, const char *what, block_part part);

static inline bool phrase_has_code(const phrase *self, const char *name, double value)
{
    return phrase_find_code(self, name, value) != NO_TERM;
}

/* The slot of a term, or none. */
static inline uint64_t phrase_slot(int index)
{
    return index == NO_TERM ? 0 : ledger_bit(index);
}

static inline bool phrase_has(const phrase *self, const char *names)
{
    return phrase_find(self, names) != NO_TERM;
}

static inline void phrase_use(phrase *self, int index)
{
    self->account->unused &= ~ledger_bit(index);
}

static inline bool phrase_is_unused(const phrase *self, int index)
{
    return (self->account->unused & ledger_bit(index)) != 0;
}

static inline location phrase_at(const phrase *self, int index)
{
    return core_at(self->interpreter, self->line->terms[index].column);
}

/* Reports the block's syntax error, if it has one. */
bool phrase_is_sound(const core *interpreter, const block *line);

#endif
