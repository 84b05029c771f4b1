#include "emit/macro_statements.h"

#include <stdio.h>
#include <string.h>

/* Fanuc shows no more of an alarm. */
enum { ALARM_SIZE = 27 };

void statement_field(emitter *self, post_field field, const char *text)
{
    printer_text(&self->print, field, span_of(text));
}

/* A control that has variables takes their sign in a comment too. */
void statement_comment(emitter *self, const char *before, span text)
{
    char line[2 * SPELT_SIZE];
    settings lenient = *self->set;
    strncat(lenient.comment.punctuation, "#", SETTING_TEXT_SIZE - 1 - strlen(lenient.comment.punctuation));
    snprintf(line, sizeof line, "%s%s%.*s", before, *before && text.length ? " is " : "", (int)text.length,
             text.start);
    self->print.set = &lenient;
    printer_comment(&self->print, EVENT_COMMENT, span_of(line));
    self->print.set = self->set;
}

void statement_assignment_fields(emitter *self, const char *variable_name, const char *value)
{
    statement_field(self, ASSIGN_VARIABLE, variable_name);
    statement_field(self, ASSIGN_VALUE, value);
    printer_flag(&self->print, ASSIGN_PLAIN, !strchr(value, ' '));
}

void statement_assign(emitter *self, const char *variable_name, const char *value)
{
    statement_assignment_fields(self, variable_name, value);
    printer_event(&self->print, EVENT_ASSIGN);
}

void statement_assign_number(emitter *self, const char *variable_name, double value)
{
    char text[SPELT_SIZE];
    spell_number(value, text);
    statement_assign(self, variable_name, text);
}

void statement_test(emitter *self, post_event event, const char *greater, const char *lesser)
{
    statement_field(self, TEST_GREATER, greater);
    statement_field(self, TEST_LESSER, lesser);
    statement_field(self, TEST_SPARE, self->spelt.spare);
    printer_count(&self->print, TEST_LABEL, NUMBER_WHOLE,
                  self->set->macro.program_number + MACRO_MOST + self->labels++);
    printer_event(&self->print, event);
}

void statement_alarm_text(emitter *self, const char *name, char room[COMMENT_LINE_SIZE])
{
    char alarm[ALARM_SIZE];
    snprintf(alarm, sizeof alarm, "%.13s out of range", name);
    printer_text(&self->print, FIELD_TEXT,
                 comment_next_line(self->set, &(span){alarm, strlen(alarm)}, SPELT_SIZE, room));
}
