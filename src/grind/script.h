/* A program with variables and loops, which is either run into operations, or printed for the control
 * to run. */
#ifndef GRIND_SCRIPT_H
#define GRIND_SCRIPT_H

#include "emit/macro_program.h"

enum { SCRIPT_MOST_VALUES = 16 };

/* Variables are numbered by the caller. Their values are in the program's units: mm and degrees. Starts
 * zeroed, but for the first three. */
typedef struct {
    sink *out;
    emitter *printing; /* NULL to run it */
    location at;
    pose position;
    double values[SCRIPT_MOST_VALUES];
    variable_text names[SCRIPT_MOST_VALUES];
    bool is_open[2]; /* the loop at each depth, while it is printed */
} script;

enum { NO_VALUE = -1 };

void script_send(script *self, operation op);
/* With a meaning it is the operator's, within a range. */
void script_declare(script *self, int target, const char *name, double value, const char *meaning,
                    vec2 range);
/* target = one + factor·other + constant. */
void script_let(script *self, int target, int one, double factor, int other, double constant);
/* target = one·other. */
void script_multiply(script *self, int target, int one, int other);
void script_hold_under(script *self, int target, int most);
/* For `while`: at a depth of 0 or 1, as long as one value is greater than another. */
bool script_repeats(script *self, int depth, int greater, int lesser);
/* Moves axes to a variable, or else to a number. A feed of 0 is a rapid. */
void script_move(script *self, axis_set axes, int to, double otherwise, double feed);

#endif
