#include "read/core/phrase.h"
#include "base/number.h"
#include "read/core/pass_through.h"
#include <string.h>

static const double largest_value = 1e9;

void phrase_start(phrase *self, core *interpreter, const block *line)
{
    self->interpreter = interpreter;
    self->line = line;
    self->account = interpreter->account;
    for (int i = 0; i < line->term_count; i++)
        ledger_enter(interpreter, line, i, line->terms[i].column);
    self->has_unknown = false;
}

static bool evaluate(phrase *self, formula which, int index, double *value)
{
    core *interpreter = self->interpreter;
    *value = VALUE_VACANT;
    if (which.count && !block_constant(self->line, which, value) &&
        !formula_evaluate(self->line->steps, which, &interpreter->names, interpreter->at, value))
        return false;
    self->has_unknown |= value_is_unknown(*value);
    return value_is_unknown(*value) || !(fabs(*value) > largest_value) ||
           diag_error(interpreter->diag, phrase_at(self, index),
                      "this value is absurdly large: the limit is 1000000000");
}

bool phrase_evaluate(phrase *self, int index)
{
    const term *next = &self->line->terms[index];
    bool sound = evaluate(self, next->value, index, &self->values[index]);
    sound &= evaluate(self, next->index, index, &self->indexes[index]);
    for (int i = next->first_operand; i < next->first_operand + next->operand_count; i++)
        sound &= evaluate(self, self->line->operands[i].value, index, &self->operands[i]);
    return sound;
}

bool phrase_gather(phrase *self, core *interpreter, const block *line)
{
    phrase_start(self, interpreter, line);
    bool sound = true;
    for (int i = 0; i < line->term_count; i++)
        sound &= phrase_evaluate(self, i);
    return sound;
}

int phrase_find(const phrase *self, const char *names)
{
    for (uint64_t left = self->account->unused; left; left &= left - 1) {
        int index = __builtin_ctzll(left);
        if (span_among(self->line->terms[index].name, names))
            return index;
    }
    return NO_TERM;
}

int phrase_take(phrase *self, const char *names)
{
    int index = phrase_find(self, names);
    if (index != NO_TERM)
        phrase_use(self, index);
    return index;
}

bool phrase_value(phrase *self, const char *names, double *value)
{
    int index = phrase_find(self, names);
    if (index == NO_TERM || value_is_vacant(self->values[index]))
        return false;
    phrase_use(self, index);
    *value = self->values[index];
    return true;
}

bool phrase_length(phrase *self, const char *names, double *length)
{
    double typed = 0;
    if (!phrase_value(self, names, &typed))
        return false;
    *length = core_length(self->interpreter, typed, 1);
    return true;
}

int phrase_find_code(const phrase *self, const char *name, double value)
{
    for (int i = 0; i < self->line->term_count; i++)
        if (phrase_is_unused(self, i) && self->values[i] == value && span_is(self->line->terms[i].name, name))
            return i;
    return NO_TERM;
}

bool phrase_take_code(phrase *self, const char *name, double value)
{
    int index = phrase_find_code(self, name, value);
    self->account->unused &= ~phrase_slot(index);
    return index != NO_TERM;
}

uint64_t phrase_slots(const phrase *self, const char *names)
{
    uint64_t slots = 0;
    for (int i = 0; i < self->line->term_count; i++)
        slots |= span_among(self->line->terms[i].name, names) ? ledger_bit(i) : 0;
    return slots & self->account->unused;
}

static bool is_computed(const phrase *self, formula which, double value)
{
    return which.count > 0 && isfinite(value) && !block_constant(self->line, which, &(double){0});
}

static bool has_computed(const phrase *self, int index)
{
    const term *next = &self->line->terms[index];
    bool found = is_computed(self, next->value, self->values[index]);
    for (int i = next->first_operand; i < next->first_operand + next->operand_count; i++)
        found |= is_computed(self, self->line->operands[i].value, self->operands[i]);
    return found;
}

/* Up to the comma or the bracket that ends it. */
static size_t operand_length(span rest)
{
    size_t length = 0;
    bool in_string = false;
    for (int depth = 0; length < rest.length; length++) {
        const char next = rest.start[length];
        in_string ^= next == '"';
        depth += in_string ? 0 : (next == '(') - (next == ')');
        if (!in_string && (depth < 0 || (depth == 0 && next == ',')))
            break;
    }
    return length;
}

static char *spell(char *out, span text, bool is_number, double value)
{
    return is_number ? spell_with_point(out, value)
                     : (char *)memcpy(out, text.start, text.length) + text.length;
}

static void append_computed(phrase *self, carried_words *words, int index)
{
    const term *next = &self->line->terms[index];
    span rest = ledger_word(self->interpreter, index);
    char spelt[BLOCK_LONGEST_LINE + BLOCK_MOST_OPERANDS * NUMBER_TEXT_SIZE];
    const char *mark = memchr(rest.start, next->form == TERM_CALL ? '(' : '=', rest.length);
    size_t length = mark ? (size_t)(mark + 1 - rest.start) : next->name.length;
    char *out = spell(spelt, (span){rest.start, length}, false, 0);
    for (int i = next->first_operand; i < next->first_operand + next->operand_count && length < rest.length;
         i++) {
        rest = (span){rest.start + length, rest.length - length};
        length = operand_length(rest);
        out = spell(out, (span){rest.start, length},
                    is_computed(self, self->line->operands[i].value, self->operands[i]), self->operands[i]);
        *out++ = i + 1 < next->first_operand + next->operand_count ? ',' : ')';
        length++;
    }
    out = next->form == TERM_CALL ? out : spell_with_point(out, self->values[index]);
    ledger_append(self->interpreter, words, (span){spelt, (size_t)(out - spelt)});
}

void phrase_collect(phrase *self, carried_words *words, uint64_t slots)
{
    for (int i = 0; i < self->line->term_count; i++) {
        if (!(slots & ledger_bit(i)) || !has_computed(self, i))
            continue;
        ledger_collect(self->interpreter, words, slots & (ledger_bit(i) - 1));
        append_computed(self, words, i);
        phrase_use(self, i);
        slots &= ~(ledger_bit(i) | (ledger_bit(i) - 1));
    }
    ledger_collect(self->interpreter, words, slots);
}

void phrase_carry(phrase *self, uint64_t slots, const char *what, block_part part)
{
    operation op = {.kind = OP_WORDS, .part = (uint8_t)part, .carried.what = what};
    phrase_collect(self, &op.carried, slots);
    if (slots)
        core_send(self->interpreter, &op);
}

bool phrase_is_sound(const core *interpreter, const block *line)
{
    return !line->error ||
           diag_error(interpreter->diag, core_at(interpreter, line->error_column), "%s", line->error);
}
