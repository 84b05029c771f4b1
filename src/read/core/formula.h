/* Expressions, such as [#1 + 2]. A grammar records each as postfix steps, which are evaluated here. */
#ifndef READ_CORE_FORMULA_H
#define READ_CORE_FORMULA_H

#include <math.h>

#include "base/diag.h"

typedef enum {
    STEP_NUMBER,
    STEP_NAMED,
    STEP_EXISTS,
    STEP_FOREIGN, /* what only the machine knows */
    /* With one operand. */
    STEP_NUMBERED,
    STEP_ELEMENT, /* of the array `name` */
    STEP_NEGATE,
    STEP_NOT,
    STEP_ATAN,
    STEP_TRUNCATE,
    STEP_AWAY, /* from zero */
    STEP_FRACTION,
    STEP_SIGN,
    STEP_SQUARE,
    STEP_LOG,
    STEP_ABS,
    STEP_ACOS,
    STEP_ASIN,
    STEP_ASIN_BEARING, /* from 270 over 0 to 90 */

    STEP_COS,
    STEP_EXP,
    STEP_FLOOR,
    STEP_CEILING,
    STEP_LN,
    STEP_ROUND,
    STEP_SIN,
    STEP_SQRT,
    STEP_TAN,
    /* With two. */
    STEP_ATAN2,
    STEP_BEARING, /* the same from 0 to 360 */
    STEP_HYPOT,
    STEP_LEAST,
    STEP_GREATEST,
    STEP_QUOTIENT,  /* whole */
    STEP_REMAINDER, /* with the sign of the first */
    STEP_BIT_AND,
    STEP_BIT_OR,
    STEP_BIT_XOR,
    STEP_POWER,
    STEP_TIMES,
    STEP_DIVIDE,
    STEP_MOD,
    STEP_PLUS,
    STEP_MINUS,
    STEP_SAME, /* exactly, and vacant is not 0 */
    STEP_DIFFERENT,
    STEP_EQ,
    STEP_NE,
    STEP_GT,
    STEP_GE,
    STEP_LT,
    STEP_LE,
    STEP_AND,
    STEP_OR,
    STEP_XOR,
} step_kind;

typedef struct {
    step_kind kind;
    uint32_t column;
    union {
        double number;
        span name;
    };
} formula_step;

/* A run of one block's steps; empty where there is none. */
typedef struct {
    uint16_t first, count;
} formula;

enum { FORMULA_MOST_STEPS = 1024 };

/* Two values that no sum can give. A vacant variable counts as 0 in sums, and drops its word. */
#define VALUE_VACANT ((double)NAN)
#define VALUE_UNKNOWN ((double)INFINITY) /* only the machine knows it, or anything computed from it */

static inline bool value_is_vacant(double value)
{
    return isnan(value);
}

static inline bool value_is_unknown(double value)
{
    return isinf(value);
}

/* Where an expression's variables come from. A lookup that fails has reported why. */
typedef struct scope {
    bool (*numbered)(struct scope *self, double number, location at, double *value);
    bool (*named)(struct scope *self, span name, location at, double *value);
    bool (*exists)(struct scope *self, span name);
    diagnostics *diag;
    double round_to; /* the step of ROUND, where that is not 1 */
} scope;

enum { ELEMENT_NAME_SIZE = 160 };
/* The name under which one element of an array is kept. */
span formula_element(span array, double index, char name[ELEMENT_NAME_SIZE]);

/* Angles are in degrees. `at` is where the block starts. */
bool formula_evaluate(const formula_step *steps, formula which, scope *names, location at, double *value);

/* Whether a value is within 0.0001 of a whole number from `least` to `most`, as controls require. */
bool formula_whole(double value, int least, int most, int *whole);

#endif
