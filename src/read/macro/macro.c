#include "read/macro/macro.h"

#include <string.h>

#include "base/number.h"

enum { DIGITS = 8 };

typedef struct {
    scope names;
    double values[MACRO_MOST_VALUES];
} macro_scope;

static bool look_up(scope *names, double number, location at, double *value)
{
    (void)at;
    *value = ((const macro_scope *)names)->values[(size_t)number];
    return true;
}

bool macro_apply(const macro *self, const double inputs[MACRO_MOST_VALUES], vec3 *point, diagnostics *diag)
{
    macro_scope held = {.names = {.numbered = look_up, .diag = diag}};
    memcpy(held.values, inputs, self->value_count * sizeof *inputs);
    vec3_store(*point, held.values);
    for (const macro_line *line = self->lines; line < self->lines + self->line_count; line++) {
        double greater = 1;
        double lesser = 0;
        if (line->greater.count > 0 &&
            (!formula_evaluate(self->steps, line->greater, &held.names, line->at, &greater) ||
             !formula_evaluate(self->steps, line->lesser, &held.names, line->at, &lesser)))
            return false;
        if (greater > lesser &&
            !formula_evaluate(self->steps, line->value, &held.names, line->at, &held.values[line->target]))
            return false;
    }
    *point = vec3_of(held.values);
    return true;
}

bool macros_apply(const macro_set *self, const macro_inputs *inputs, vec3 *point, diagnostics *diag)
{
    for (size_t i = 0; i < self->count; i++)
        if (!macro_apply(&self->list[i], inputs->of[i], point, diag))
            return false;
    return true;
}

size_t macro_find(const macro *self, value_role role, const char *key)
{
    size_t slot = 0;
    while (slot < self->value_count &&
           (self->values[slot].role != role || strcmp(self->values[slot].key, key) != 0))
        slot++;
    return slot;
}

bool macro_take_tool(const macro_set *self, size_t index, const tool *cutter, macro_inputs *inputs)
{
    const macro *rule = &self->list[index];
    bool is_known = true;
    for (size_t slot = 0; slot < rule->value_count; slot++) {
        const macro_value *wanted = &rule->values[slot];
        double size = 0;
        if (wanted->role != ROLE_TOOL)
            continue;
        if (cutter)
            tool_get_key(cutter, wanted->key, &size);
        inputs->of[index][slot] =
            size == 0 && wanted->has_fallback ? self->loaded.of[index][slot] : macro_rounded(size);
        is_known &= wanted->has_fallback || (cutter && tool_has_size(cutter));
    }
    return is_known;
}

int macro_decimals(double value)
{
    int decimals = DIGITS - 1;
    while (decimals > 0 && fabs(value) >= number_power_of_ten(DIGITS - decimals))
        decimals--;
    return decimals;
}

double macro_rounded(double value)
{
    double power = number_power_of_ten(macro_decimals(value));
    return (double)number_round(value * power) / power;
}
