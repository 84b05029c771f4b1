#include "emit/macro_syntax.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"

/* Below this, numbers are a call's arguments. */
enum { FIRST_LOCAL = 1, FIRST_ARGUMENT = 24, LAST_ARGUMENT = 26, DEEPEST = 72 };

typedef enum { BINDS_AS_SUM, BINDS_AS_PRODUCT, BINDS_WHOLE } binding;

typedef struct {
    char text[SPELT_SIZE];
    binding binds;
} phrase_of;

/* A text that fills the room is taken not to fit. */
static void fill(span pattern, const char *mark, const char *value, char *out, size_t size)
{
    const char *found = memmem(pattern.start, pattern.length, mark, strlen(mark));
    const char *after = found ? found + strlen(mark) : pattern.start + pattern.length;
    char made[2 * SPELT_SIZE];
    snprintf(made, sizeof made, "%.*s%s%.*s", (int)((found ? found : after) - pattern.start), pattern.start,
             found ? value : "", (int)(pattern.start + pattern.length - after), after);
    made[size - 1] = '\0';
    memcpy(out, made, strlen(made) + 1);
}

void spell_code(const macro_syntax *self, post_code code, const char *value, char out[SPELT_SIZE])
{
    fill(self->post->codes[code], "{value}", value, out, SPELT_SIZE);
}

void spell_number(double value, char out[SPELT_SIZE])
{
    const number_style style = {.decimals = macro_decimals(value), .least_digits = 1};
    number_spell(out, value, &style);
}

static void name_variable(const macro_syntax *self, post_code code, const char *first, const char *second,
                          int number, variable_text out)
{
    char text[SPELT_SIZE];
    snprintf(text, sizeof text, "%s%s%s", first, *first && *second ? "_" : "", second);
    for (char *letter = text; *letter; letter++)
        *letter = (char)(text_is_letter(*letter) || text_is_digit(*letter) ? *letter : '_');
    fill(self->post->codes[code], "{name}", text, out, VARIABLE_SIZE);
    spell_number(number, text);
    fill(span_of(out), "{number}", text, out, VARIABLE_SIZE);
}

static void name_global(macro_syntax *self, const char *first, const char *second, variable_text out)
{
    name_variable(self, CODE_GLOBAL, first, second, ++self->last_number, out);
}

void macro_syntax_name(macro_syntax *self, const char *name, variable_text out, const settings *set,
                       diagnostics *diag)
{
    name_global(self, name, "", out);
    if (self->last_number == set->macro.last_variable + 1)
        diag_refuse(diag, (location){0}, "this needs more variables than macro.last-variable allows");
}

void spell_in_word(const macro_syntax *self, const char *variable_name, variable_text out)
{
    fill(post_has_code(self->post, CODE_IN_WORD) ? self->post->codes[CODE_IN_WORD] : span_of("{value}"),
         "{value}", variable_name, out, VARIABLE_SIZE);
}

static void name_inputs(macro_syntax *self, const macro_set *macros, bool are_measured)
{
    for (size_t i = 0; i < macros->count; i++)
        for (size_t slot = 0; slot < macros->list[i].value_count; slot++) {
            const macro_value *next = &macros->list[i].values[slot];
            if (are_measured && next->role == ROLE_MEASURED)
                name_global(self, next->key, "", self->values[i][slot]);
            if (!are_measured && (next->role == ROLE_TOOL || next->role == ROLE_MOVE ||
                                  (next->role == ROLE_FIXED && !macros->stands_alone)))
                name_global(self, macros->list[i].name, next->name, self->values[i][slot]);
        }
}

/* What a subprogram needs only while it runs. Gives the last global number that it takes. */
static int name_locals(macro_syntax *self, const macro *rule, variable_text names[MACRO_MOST_VALUES])
{
    const bool has_locals = post_has_code(self->post, CODE_LOCAL);
    int number = has_locals ? FIRST_LOCAL - 1 : self->last_number;
    for (size_t slot = 0; slot < rule->value_count; slot++) {
        if (*names[slot] || !*rule->values[slot].name)
            continue;
        number = has_locals && number + 1 == FIRST_ARGUMENT ? LAST_ARGUMENT + 1 : number + 1;
        name_variable(self, has_locals ? CODE_LOCAL : CODE_GLOBAL, "", rule->values[slot].name, number,
                      names[slot]);
    }
    return has_locals ? self->last_number : number;
}

bool macro_syntax_init(macro_syntax *self, const post *target, const macro_set *macros, const settings *set,
                       diagnostics *diag)
{
    if (!post_has_code(target, CODE_GLOBAL) || !post_has_event(target, EVENT_CALL))
        return diag_refuse(diag, (location){0},
                           "the control of the post '%s' has no variables or subprograms, so it cannot take "
                           "a parametric correction; post with --correct alone, anew for each measurement",
                           target->files.name);
    *self = (macro_syntax){.post = target, .last_number = set->macro.first_variable - 1};
    name_inputs(self, macros, true);
    for (axis_set axes = macros->axes; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        name_global(self, "tram", (char[]){"xyz"[axis], '\0'}, self->results[axis]);
        spell_in_word(self, self->results[axis], self->in_words[axis]);
    }
    name_inputs(self, macros, false);
    if (post_writes(target, EVENT_ASSIGN_IF, TEST_SPARE) || post_writes(target, EVENT_ALARM_IF, TEST_SPARE))
        name_global(self, "tram", "spare", self->spare);
    int last = self->last_number;
    for (size_t i = 0; i < macros->count; i++) {
        int taken = name_locals(self, &macros->list[i], self->values[i]);
        last = taken > last ? taken : last;
    }
    self->last_number = text_mentions(target->codes[CODE_GLOBAL], "{number}") ? last : 0;
    return self->last_number <= set->macro.last_variable ||
           diag_refuse(diag, (location){0},
                       "this needs the variables %d to %d, and macro.last-variable is %d",
                       set->macro.first_variable, last, set->macro.last_variable);
}

static void bracket(const macro_syntax *self, phrase_of *part, binding least)
{
    if (part->binds >= least)
        return;
    spell_code(self, CODE_BRACKETS, part->text, part->text);
    part->binds = BINDS_WHOLE;
}

static void join(phrase_of *left, const char *between, const phrase_of *right, binding binds)
{
    char made[3 * SPELT_SIZE];
    snprintf(made, sizeof made, "%s%.3s%s", left->text, between, right->text);
    made[SPELT_SIZE - 1] = '\0';
    memcpy(left->text, made, strlen(made) + 1);
    left->binds = binds;
}

/* Brackets keep the order of the steps, so that the control rounds as Tram does. */
static bool spell_step(const macro_syntax *self, step_kind kind, phrase_of *top)
{
    static const step_kind functions[] = {STEP_SQRT, STEP_ABS, STEP_SIN, STEP_COS, STEP_TAN, STEP_ATAN};
    for (unsigned i = 0; i < COUNT(functions); i++)
        if (kind == functions[i]) {
            spell_code(self, CODE_SQRT + i, top->text, top->text);
            top->binds = BINDS_WHOLE;
            return post_has_code(self->post, CODE_SQRT + i);
        }
    const binding binds = kind == STEP_TIMES || kind == STEP_DIVIDE ? BINDS_AS_PRODUCT : BINDS_AS_SUM;
    bracket(self, top, binds + 1);
    if (kind == STEP_NEGATE) {
        phrase_of negated = {"0", BINDS_WHOLE};
        join(&negated, " - ", top, binds);
        *top = negated;
        return true;
    }
    bracket(self, top - 1, binds);
    join(top - 1,
         kind == STEP_TIMES    ? " * "
         : kind == STEP_DIVIDE ? " / "
         : kind == STEP_PLUS   ? " + "
                               : " - ",
         top, binds);
    return true;
}

bool spell_formula(const macro_syntax *self, const macro_set *macros, size_t index, formula which,
                   char out[SPELT_SIZE])
{
    phrase_of stack[DEEPEST] = {{"", BINDS_WHOLE}};
    size_t depth = 0;
    const formula_step *next = macros->list[index].steps + which.first;
    for (const formula_step *const end = next + which.count; next < end; next++) {
        if (depth + 1 == DEEPEST)
            return false;
        if (next->kind == STEP_NUMBER)
            stack[++depth].binds = BINDS_WHOLE;
        if (next->kind == STEP_NUMBER)
            spell_number(next->number, stack[depth].text);
        else if (next->kind == STEP_NUMBERED)
            memcpy(stack[depth].text, self->values[index][(size_t)next[-1].number], VARIABLE_SIZE);
        else if (!spell_step(self, next->kind, &stack[depth]))
            return false;
        depth -= next->kind >= STEP_ATAN2;
    }
    memcpy(out, stack[depth].text, SPELT_SIZE);
    return strlen(out) + 1 < SPELT_SIZE;
}
