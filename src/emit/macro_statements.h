/* The statements of a control's macro language: assignments, tests and alarms, through the
 * post's templates. */
#ifndef EMIT_MACRO_STATEMENTS_H
#define EMIT_MACRO_STATEMENTS_H

#include "emit/emitter.h"

void statement_field(emitter *self, post_field field, const char *text);
/* A comment: `before`, which may be empty, then " is ", then the text. */
void statement_comment(emitter *self, const char *before, span text);
/* Only fills in the fields, for the event that follows. */
void statement_assignment_fields(emitter *self, const char *variable_name, const char *value);
void statement_assign(emitter *self, const char *variable_name, const char *value);
void statement_assign_number(emitter *self, const char *variable_name, double value);
/* An event that acts if one value is greater than another. */
void statement_test(emitter *self, post_event event, const char *greater, const char *lesser);
/* Fills in the text of an alarm for a value out of range. `room` must last until the event is written. */
void statement_alarm_text(emitter *self, const char *name, char room[COMMENT_LINE_SIZE]);

#endif
