/* A correction's formula, from its macro file: it takes a programmed point to where the tool must go instead.
 * Tram either evaluates it, or writes it as a subprogram. docs/parametric.md describes the file. */
#ifndef READ_MACRO_MACRO_H
#define READ_MACRO_MACRO_H

#include "geom/vec3.h"
#include "read/core/formula.h"
#include "setup/catalog.h"
#include "setup/job.h"

enum {
    MACRO_MOST = JOB_MOST_MACROS + 1,
    MACRO_MOST_VALUES = 48,
    MACRO_MOST_LINES = 128,
    MACRO_MOST_STEPS = 4096,
    MACRO_NAME_SIZE = 25
};

typedef enum {
    ROLE_POINT,    /* x, y and z, which are the first three: in mm, and a lathe's x as a radius */
    ROLE_MEASURED, /* the operator may change it, within the range */
    ROLE_FIXED,
    ROLE_TOOL,
    ROLE_MOVE,
    ROLE_WORKING,
} value_role;

typedef struct {
    value_role role;
    const char *name;
    const char *key; /* of the setting, the tool or the move */
    span meaning;
    double range;
    bool is_needed;    /* a fixed value that was not given, so the caller must set it above `range` */
    bool has_fallback; /* for a tool that lacks the key: the value as loaded */
} macro_value;

/* Sets a value; with a test, only if `greater` is more than `lesser`. A name is a number step and
 * STEP_NUMBERED. */
typedef struct {
    size_t target;
    formula value, greater, lesser;
    location at;
} macro_line;

typedef struct {
    extends_chain files;
    char name[MACRO_NAME_SIZE]; /* in lower-case letters, digits and _ */
    bool is_anywhere;           /* its shift does not depend on the point */
    size_t value_count, line_count, step_count;
    macro_value values[MACRO_MOST_VALUES];
    macro_line lines[MACRO_MOST_LINES];
    formula_step steps[MACRO_MOST_STEPS];
} macro;

typedef struct {
    double of[MACRO_MOST][MACRO_MOST_VALUES];
} macro_inputs;

/* The formulas of one run, in the order that they act. Starts zeroed. */
typedef struct macro_set {
    macro list[MACRO_MOST];
    size_t count;
    axis_set axes;
    macro_inputs loaded;
    bool is_parametric;
    bool stands_alone; /* its subprogram is a file of its own */
} macro_set;

/* macro_file.c. Free the set whether or not this succeeds. */
bool macros_add(macro_set *self, const char *name, machine_kind kind, const settings *set, diagnostics *diag);
/* Adds those of a job, with centres last; or slope, if the control is to work that out. */
bool macros_load(macro_set *self, const job *given, machine_kind kind, diagnostics *diag);
void macros_free(macro_set *self);

/* macro.c. False, with an error, where a line has no value. */
bool macro_apply(const macro *self, const double inputs[MACRO_MOST_VALUES], vec3 *point, diagnostics *diag);
bool macros_apply(const macro_set *self, const macro_inputs *inputs, vec3 *point, diagnostics *diag);
/* The value that has this setting or key, in that role; the count of values where none has. */
size_t macro_find(const macro *self, value_role role, const char *key);
/* Gives a formula a tool's sizes. False where it needs a tool that is not described, which is NULL. */
bool macro_take_tool(const macro_set *self, size_t index, const tool *cutter, macro_inputs *inputs);

/* Controls take numbers of eight digits, so every number of a formula is rounded to that. */
int macro_decimals(double value);
double macro_rounded(double value);

#endif
