#include "read/core/formula.h"

#include <stdio.h>

#include "base/number.h"
#include "geom/vec2.h"

static const double equal_within = 1e-6;

static double apply_one(step_kind kind, double x)
{
    switch (kind) {
    case STEP_NOT:
        return x == 0;
    case STEP_ATAN:
        return atan(x) / DEGREE;
    case STEP_TRUNCATE:
        return trunc(x);
    case STEP_AWAY:
        return copysign(ceil(fabs(x)), x);
    case STEP_FRACTION:
        return x - trunc(x);
    case STEP_SIGN:
        return x < 0 ? -1 : 1;
    case STEP_SQUARE:
        return x * x;
    case STEP_LOG:
        return log10(x);
    case STEP_ABS:
        return fabs(x);
    case STEP_ACOS:
        return acos(x) / DEGREE;
    case STEP_ASIN_BEARING:
        return asin(x) / DEGREE + (x < 0 ? 360 : 0);
    case STEP_ASIN:
        return asin(x) / DEGREE;
    case STEP_COS:
        return cos(x * DEGREE);
    case STEP_EXP:
        return exp(x);
    case STEP_FLOOR:
        return floor(x);
    case STEP_CEILING:
        return ceil(x);
    case STEP_LN:
        return log(x);
    case STEP_ROUND:
        return round(x);
    case STEP_SIN:
        return sin(x * DEGREE);
    case STEP_SQRT:
        return sqrt(x);
    default:
        return tan(x * DEGREE);
    }
}

static bool compare(step_kind kind, double x, double y)
{
    bool equal = fabs(x - y) < equal_within;
    switch (kind) {
    case STEP_EQ:
        return equal;
    case STEP_NE:
        return !equal;
    case STEP_GT:
        return x > y;
    case STEP_GE:
        return x >= y;
    case STEP_LT:
        return x < y;
    case STEP_LE:
        return x <= y;
    case STEP_AND:
        return x != 0 && y != 0;
    case STEP_OR:
        return x != 0 || y != 0;
    default:
        return (x != 0) != (y != 0);
    }
}

static double apply_to_bits(step_kind kind, double x, double y)
{
    uint32_t one = (uint32_t)number_round(x);
    uint32_t other = (uint32_t)number_round(y);
    return kind == STEP_BIT_AND ? one & other : kind == STEP_BIT_OR ? one | other : one ^ other;
}

static double apply_two(step_kind kind, double x, double y)
{
    switch (kind) {
    case STEP_ATAN2:
        return atan2(x, y) / DEGREE;
    case STEP_BEARING:
        return fmod(atan2(x, y) / DEGREE + 360, 360);
    case STEP_HYPOT:
        return hypot(x, y);
    case STEP_LEAST:
        return fmin(x, y);
    case STEP_GREATEST:
        return fmax(x, y);
    case STEP_QUOTIENT:
        return trunc(x / y);
    case STEP_REMAINDER:
        return fmod(x, y);
    case STEP_BIT_AND:
    case STEP_BIT_OR:
    case STEP_BIT_XOR:
        return apply_to_bits(kind, x, y);
    case STEP_POWER:
        return pow(x, y);
    case STEP_TIMES:
        return x * y;
    case STEP_DIVIDE:
        return x / y;
    case STEP_MOD:
        return fmod(x, y) < 0 ? fmod(x, y) + fabs(y) : fmod(x, y);
    case STEP_PLUS:
        return x + y;
    case STEP_MINUS:
        return x - y;
    default:
        return compare(kind, x, y);
    }
}

/* Why a step gave no number; `last` is its last operand. */
static const char *cause(step_kind kind, double last, double result)
{
    if ((kind == STEP_DIVIDE || kind == STEP_MOD || kind == STEP_QUOTIENT || kind == STEP_REMAINDER) &&
        last == 0)
        return "division by zero";
    if (kind == STEP_SQRT)
        return "the square root of a negative number";
    if (kind == STEP_LN || kind == STEP_LOG)
        return "the logarithm of a number that is not above zero";
    if (kind == STEP_ACOS || kind == STEP_ASIN || kind == STEP_ASIN_BEARING)
        return "the arc sine or cosine of a number beyond -1 to 1";
    return isnan(result) ? "a negative number to a power that is not whole" : "a number too large to hold";
}

static bool push(const formula_step *next, scope *names, location at, double *top)
{
    if (next->kind == STEP_NAMED)
        return names->named(names, next->name, at, top);
    if (next->kind == STEP_EXISTS)
        *top = names->exists(names, next->name);
    else
        *top = next->kind == STEP_NUMBER ? next->number : VALUE_UNKNOWN;
    return true;
}

span formula_element(span array, double index, char name[ELEMENT_NAME_SIZE])
{
    snprintf(name, ELEMENT_NAME_SIZE, "%.*s[%lld]", (int)array.length, array.start,
             (long long)number_round(index));
    return span_of(name);
}

static double filled(double value)
{
    return value_is_vacant(value) ? 0 : value;
}

/* `first` is 0 for a step with one operand; `top` is its last, and becomes its result. */
static bool apply(const formula_step *next, scope *names, location at, double first, double *top)
{
    double last = filled(*top);
    char name[ELEMENT_NAME_SIZE];
    if (value_is_unknown(first) || value_is_unknown(last)) {
        *top = VALUE_UNKNOWN;
    } else if (next->kind == STEP_NUMBERED) {
        return names->numbered(names, last, at, top);
    } else if (next->kind == STEP_ELEMENT) {
        return names->named(names, formula_element(next->name, last, name), at, top);
    } else if (next->kind == STEP_ROUND && names->round_to > 0) {
        *top = round(last / names->round_to) * names->round_to;
    } else if (next->kind == STEP_NEGATE) {
        *top = -*top;
    } else if (next->kind == STEP_SAME || next->kind == STEP_DIFFERENT) {
        bool same =
            value_is_vacant(first) ? value_is_vacant(*top) : fabs(first - *top) <= 1e-12 * fabs(first);
        *top = same == (next->kind == STEP_SAME);
    } else {
        *top = next->kind < STEP_ATAN2 ? apply_one(next->kind, last)
                                       : apply_two(next->kind, filled(first), last);
        if (!isfinite(*top))
            return diag_error(names->diag, at, "this has no value: %s", cause(next->kind, last, *top));
    }
    return true;
}

bool formula_evaluate(const formula_step *steps, formula which, scope *names, location at, double *value)
{
    /* `top` is the top of the stack; the grammar ensures that every step has its operands. */
    double below[FORMULA_MOST_STEPS];
    size_t depth = 0;
    double top = 0;
    uint32_t before = at.column - (at.column > 0);
    for (const formula_step *next = steps + which.first; next < steps + which.first + which.count; next++) {
        at.column = before + next->column;
        if (next->kind < STEP_NUMBERED)
            below[depth++] = top;
        double first = next->kind >= STEP_ATAN2 && depth > 0 ? below[--depth] : 0;
        if (next->kind < STEP_NUMBERED ? !push(next, names, at, &top) : !apply(next, names, at, first, &top))
            return false;
    }
    *value = top;
    return true;
}

bool formula_whole(double value, int least, int most, int *whole)
{
    double nearest = floor(value + 0.5);
    if (!(fabs(value - nearest) <= 1e-4 && nearest >= least && nearest <= most))
        return false;
    *whole = (int)nearest;
    return true;
}
