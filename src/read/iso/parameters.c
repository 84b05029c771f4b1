/* Macro variables (#1, #<name>): the program's own, and the system variables whose values follow from the
 * program. */
#include "read/iso/iso.h"

#include <string.h>

#include "base/memory.h"
#include "read/core/actions.h"

enum {
    LINUXCNC_LOCALS = 30,
    LINUXCNC_POSITION = 5420,
    FIRST_KEPT = 500, /* Macro B's variables from here on outlive a program */
    FIRST_MACRO_SYSTEM = 1000,
    ALARM = 3000,
    STOP_WITH_MESSAGE = 3006,
    BLOCK_END = 5001,
    WORK_POSITION = 5041,
    LAST_SYSTEM = 999999,
};

static const iso *owner(const scope *names)
{
    return (const iso *)(const void *)((const char *)names - offsetof(core, names));
}

static double known_if(bool known, double value)
{
    return known ? value : VALUE_UNKNOWN;
}

static double position(const iso *self, int axis)
{
    const core *interpreter = &self->core;
    const pose *at = &interpreter->state.position;
    double unit = axis < LINEAR_COUNT ? unit_in_mm(interpreter->units) : DEGREE;
    bool doubled = axis == AXIS_X && iso_has_turret(self);
    return known_if(axis_in(at->known, axis) && !core_has_frame(interpreter),
                    (at->axis[axis] - iso_shift(self, axis)) / unit * (doubled ? 2 : 1));
}

static double linuxcnc_value(const iso *self, int number)
{
    const machine_state *state = &self->core.state;
    const tool *loaded = tools_find(&self->core.how.job->tools, state->tool);
    if (number >= LINUXCNC_POSITION && number < LINUXCNC_POSITION + AXIS_COUNT)
        return position(self, number - LINUXCNC_POSITION);
    if (number == 5410 && loaded && loaded->diameter > 0)
        return loaded->diameter / unit_in_mm(self->core.units);
    return number == 5400 ? known_if(state->tool >= 0, state->tool)
                          : known_if(number == 5220 && state->work_offset > 0, state->work_offset);
}

static double macro_value(const iso *self, int number)
{
    const core *interpreter = &self->core;
    const machine_state *state = &interpreter->state;
    bool is_lathe = core_is_lathe(interpreter);
    int index = number - (number < WORK_POSITION ? BLOCK_END : WORK_POSITION);
    if (index >= 0 && index < LINEAR_COUNT - is_lathe)
        return position(self, is_lathe ? 2 * index : index);
    const struct {
        int number;
        bool known;
        double value;
    } modes[] = {
        {4001, self->motion <= MOTION_COUNTER, self->motion - MOTION_RAPID},
        {4002, !is_lathe,
         interpreter->flat == PLANE_XY   ? 17
         : interpreter->flat == PLANE_ZX ? 18
                                         : 19},
        {4003, !is_lathe, 90 + self->incremental},
        {4005, !is_lathe,
         interpreter->feed_mode == FEED_INVERSE_TIME ? 93 : 94 + (interpreter->feed_mode == FEED_PER_TURN)},
        {4006, interpreter->units != UNITS_UNSTATED, interpreter->units == UNITS_INCH ? 20 : 21},
        {4007, true, 40 + state->compensation.side},
        {4010, !is_lathe, 99 - self->cycle.to_start},
        {4014, state->work_offset > 0 && state->work_offset <= BASIC_OFFSETS, 53 + state->work_offset},
        {4107, self->radius_register >= 0, self->radius_register},
        {4109, interpreter->feed > 0, interpreter->feed},
        {4111, self->length_register >= 0, self->length_register},
        {4119, state->spindle.has_speed, state->spindle.speed},
        {4120, self->selected_tool >= 0, self->selected_tool},
    };
    for (size_t i = 0; i < COUNT(modes); i++)
        if (modes[i].number == number)
            return known_if(modes[i].known, modes[i].value);
    return VALUE_UNKNOWN;
}

/* False for a name that is not the control's. */
static bool system_named(const iso *self, const char *name, double *value)
{
    const core *interpreter = &self->core;
    const machine_state *state = &interpreter->state;
    bool has_units = interpreter->units != UNITS_UNSTATED;
    const struct {
        const char *name;
        double value;
    } table[] = {
        {"_metric", known_if(has_units, interpreter->units == UNITS_MM)},
        {"_imperial", known_if(has_units, interpreter->units == UNITS_INCH)},
        {"_absolute", !self->incremental},
        {"_incremental", self->incremental},
        {"_inverse_time", interpreter->feed_mode == FEED_INVERSE_TIME},
        {"_units_per_minute", interpreter->feed_mode == FEED_PER_MINUTE},
        {"_units_per_rev", interpreter->feed_mode == FEED_PER_TURN},
        {"_feed", interpreter->feed},
        {"_rpm", known_if(state->spindle.has_speed, state->spindle.speed)},
        {"_spindle_on", spindle_runs(&state->spindle)},
        {"_spindle_cw", state->spindle.turn == SPINDLE_CLOCKWISE},
        {"_mist", state->coolant.mist},
        {"_flood", state->coolant.flood},
        {"_ccomp", state->compensation.side != SIDE_NONE},
        {"_current_tool", known_if(state->tool >= 0, state->tool)},
        {"_selected_tool", self->selected_tool},
        {"_line", interpreter->at.line},
        {"_task", 1},
    };
    const char *axis =
        name[0] == '_' && name[1] && !name[2] ? strchr(AXIS_LETTERS, text_upper(name[1])) : NULL;
    *value = axis ? position(self, (int)strcspn(AXIS_LETTERS, axis)) : VALUE_UNKNOWN;
    for (size_t i = 0; i < COUNT(table); i++)
        if (strcmp(table[i].name, name) == 0) {
            *value = table[i].value;
            return true;
        }
    return axis || strncmp(name, "_hal[", strlen("_hal[")) == 0 ||
           strncmp(name, "_ini[", strlen("_ini[")) == 0;
}

static bool is_system(const iso *self, int number)
{
    return number >= (core_has(&self->core, HAS_MACRO_B) ? FIRST_MACRO_SYSTEM : VARIABLES_FIRST_SYSTEM);
}

/* Haas's #10100 is its #100. */
static bool parameter_number(const iso *self, double typed, int least, location at, int *number)
{
    if (!formula_whole(typed, least, LAST_SYSTEM, number))
        return diag_error(self->core.diag, at, "there is no parameter #%g", typed);
    if (self->core.how.language->id == DIALECT_HAAS && *number >= 10100 && *number < 11000)
        *number -= 10000;
    return true;
}

static bool parameter_name(const iso *self, span name, location at, char plain[NAME_SIZE])
{
    return variables_plain_name(name, plain) ||
           diag_error(self->core.diag, at, "this name is longer than %d characters", NAME_SIZE - 2);
}

static bool get_numbered(scope *names, double typed, location at, double *value)
{
    const iso *self = owner(names);
    bool macro_b = core_has(&self->core, HAS_MACRO_B);
    int number = 0;
    if (!parameter_number(self, typed, !macro_b, at, &number))
        return false;
    if (is_system(self, number))
        *value = macro_b ? macro_value(self, number) : linuxcnc_value(self, number);
    else if (variables_get(self->core.variables, (variable){.number = number}, value))
        return true;
    else if (macro_b)
        *value = number >= FIRST_KEPT ? VALUE_UNKNOWN : VALUE_VACANT;
    else
        *value = 0;
    ((core *)(void *)((char *)names - offsetof(core, names)))->heading.needs_caller = true;
    if (!macro_b && number > LINUXCNC_LOCALS && !is_system(self, number))
        diag_warn(names->diag, at,
                  "#%d has not been set and is taken as 0; the machine may hold another value", number);
    return true;
}

static bool get_named(scope *names, span name, location at, double *value)
{
    const iso *self = owner(names);
    char plain[NAME_SIZE];
    if (!parameter_name(self, name, at, plain))
        return false;
    /* A program that Tram has not seen may have set it. */
    return variables_get(self->core.variables, (variable){.name = plain}, value) ||
           (plain[0] == '_' && (system_named(self, plain, value) || self->core.has_passed_through)) ||
           diag_error(names->diag, at, "#<%s> has not been set", plain);
}

static bool exists(scope *names, span name)
{
    const iso *self = owner(names);
    char plain[NAME_SIZE];
    double value = 0;
    return variables_plain_name(name, plain) &&
           (variables_get(self->core.variables, (variable){.name = plain}, &value) ||
            system_named(self, plain, &value));
}

void iso_start_parameters(core *interpreter)
{
    interpreter->names = (scope){get_numbered, get_named, exists, interpreter->diag, 0};
    interpreter->variables =
        variables_new(core_has(interpreter, HAS_MACRO_B) ? VARIABLES_MOST_LOCAL : LINUXCNC_LOCALS);
}

static bool evaluate(iso *self, const block *line, const assignment *change, pending_values *pending)
{
    core *interpreter = &self->core;
    location at = core_at(interpreter, change->column);
    pending_value *next = &pending->values[pending->count];
    double number = 0;
    next->which = (variable){.name = change->name.length ? next->name : NULL};
    if (!formula_evaluate(line->steps, change->number, &interpreter->names, interpreter->at, &number) ||
        !formula_evaluate(line->steps, change->value, &interpreter->names, interpreter->at, &next->value))
        return false;
    if (value_is_unknown(number))
        return diag_refuse(interpreter->diag, at, "only the machine knows which variable this sets");
    if (change->name.length ? !parameter_name(self, change->name, at, next->name)
                            : !parameter_number(self, number, 1, at, &next->which.number))
        return false;
    if (change->name.length && system_named(self, next->name, &number))
        return diag_error(interpreter->diag, at, "this parameter belongs to the control, and cannot be set");
    bool signals = core_has(interpreter, HAS_MACRO_B) &&
                   (next->which.number == ALARM || next->which.number == STOP_WITH_MESSAGE);
    pending->is_unknown |= value_is_unknown(next->value);
    pending->sets_control |= is_system(self, next->which.number) && !signals;
    pending->count += signals || !is_system(self, next->which.number);
    return true;
}

bool iso_evaluate(iso *self, const block *line, pending_values *pending)
{
    pending->count = 0;
    pending->is_unknown = pending->sets_control = false;
    bool sound = true;
    for (size_t i = 0; i < line->assignment_count; i++)
        sound &= evaluate(self, line, &line->assignments[i], pending);
    return sound;
}

static bool give_signal(iso *self, const pending_value *signal)
{
    core *interpreter = &self->core;
    span text = self->line->comment_count ? span_trim(self->line->comments[0].text) : span_of("");
    if (signal->which.number == STOP_WITH_MESSAGE) {
        core_stop(interpreter, false);
        return true;
    }
    interpreter->ended = true;
    return diag_refuse(interpreter->diag, interpreter->at, "the program raises alarm %g here: %.*s",
                       signal->value, (int)text.length, text.start);
}

bool iso_store(iso *self, const pending_values *pending, bool shared)
{
    core *interpreter = &self->core;
    bool sound = true;
    for (const pending_value *next = pending->values; next < pending->values + pending->count; next++) {
        if (is_system(self, next->which.number)) {
            sound &= shared || give_signal(self, next);
            continue;
        }
        sound &= variables_set(interpreter->variables, next->which, next->value, interpreter->diag,
                               interpreter->at);
        if (shared)
            variables_mark_shared(interpreter->variables, next->which);
    }
    return sound;
}
