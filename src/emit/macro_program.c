#include "emit/macro_program.h"

#include <stdio.h>

#include "emit/macro_statements.h"

void emit_assignment(emitter *self, const char *variable_name, const char *value, const char *greater,
                     const char *lesser)
{
    const operation *const before = emit_begin_aside(self);
    statement_assignment_fields(self, variable_name, value);
    if (greater)
        statement_test(self, EVENT_ASSIGN_IF, greater, lesser);
    else
        printer_event(&self->print, EVENT_ASSIGN);
    self->print.op = before;
}

void emit_declaration(emitter *self, const char *name, double value, const char *meaning, vec2 range,
                      variable_text spelt)
{
    const operation *const before = emit_begin_aside(self);
    char bounds[2][SPELT_SIZE];
    char line[4 * SPELT_SIZE];
    macro_syntax_name(&self->spelt, name, spelt, self->set, self->print.diag);
    spell_number(range.x, bounds[0]);
    spell_number(range.y, bounds[1]);
    snprintf(line, sizeof line, "%s, from %s to %s", meaning ? meaning : "", bounds[0], bounds[1]);
    if (meaning)
        statement_comment(self, "", span_of(line));
    statement_assign_number(self, spelt, value);
    for (int i = 0; i < 2 && meaning; i++) {
        statement_alarm_text(self, name, line);
        statement_test(self, EVENT_ALARM_IF, i ? spelt : bounds[0], i ? bounds[1] : spelt);
    }
    self->print.op = before;
}

/* The control comes to either end of a loop from two places, so nothing that it was told holds there. */
void emit_loop(emitter *self, int depth, bool opens, const char *greater, const char *lesser)
{
    const operation *const before = emit_begin_aside(self);
    statement_field(self, TEST_GREATER, greater);
    statement_field(self, TEST_LESSER, lesser);
    printer_count(&self->print, TEST_LABEL, NUMBER_WHOLE, self->set->macro.program_number + depth);
    printer_count(&self->print, FIELD_NUMBER, NUMBER_WHOLE, depth + 1);
    printer_event(&self->print, opens ? EVENT_LOOP : EVENT_LOOP_END);
    emit_doubt_all(self);
    self->print.op = before;
}

void emit_take_variable(emitter *self, int axis, const char *variable_name)
{
    spell_in_word(&self->spelt, variable_name, self->spelt.in_words[axis]);
    self->computed |= axis_bit(axis);
}
