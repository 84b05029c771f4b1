/* Variables and loops for a program that Tram composes itself, as it does for the grinder. */
#ifndef EMIT_MACRO_PROGRAM_H
#define EMIT_MACRO_PROGRAM_H

#include "emit/emitter.h"

/* A value with a meaning is the operator's, and is held to its range by alarms. */
void emit_declaration(emitter *self, const char *name, double value, const char *meaning, vec2 range,
                      variable_text spelt);
/* With `greater`, the assignment is made only if that is more than `lesser`. */
void emit_assignment(emitter *self, const char *variable_name, const char *value, const char *greater,
                     const char *lesser);
void emit_loop(emitter *self, int depth, bool opens, const char *greater, const char *lesser);
/* For the next move. */
void emit_take_variable(emitter *self, int axis, const char *variable_name);

#endif
