/* Tools, spindle, coolant and cutter compensation. */
#include "read/apt/apt.h"

#include <stdio.h>
#include <string.h>

#include "read/core/phrase.h"

/* A record's first sizes, kept as typed until the unit is sure to be known. */
static double size_at(const record *next, int index)
{
    return index < next->number_count ? fabs(next->numbers[index]) : 0;
}

static void set_cutter(apt *self, double diameter, double radius, double length, double taper, double point)
{
    tool *cutter = &self->cutter;
    *cutter = (tool){.diameter = diameter, .corner = radius, .cut = length, .point = point};
    cutter->shape = point > 0                      ? SHAPE_DRILL
                    : taper > 0                    ? SHAPE_TAPER
                    : radius == 0                  ? SHAPE_FLAT
                    : 2 * radius < diameter - 1e-6 ? SHAPE_BULL
                                                   : SHAPE_BALL;
    if (cutter->shape == SHAPE_TAPER)
        cutter->top = diameter + 2 * length * tan(taper * DEGREE);
    self->cutter_is_new = diameter > 0;
}

/* CUTTER/diameter, corner, two offsets of the corner, angle of the end, angle of the side, length.
 * On a lathe a lone diameter is the nose's. */
void apt_cutter(apt *self, const record *next)
{
    set_cutter(self, size_at(next, 0), size_at(next, 1), size_at(next, 6), size_at(next, 5),
               size_at(next, 4) > 0 ? 180 - 2 * size_at(next, 4) : 0);
    if (core_is_lathe(&self->core) && next->number_count == 1)
        self->cutter = (tool){.shape = SHAPE_TURN, .corner = size_at(next, 0) / 2};
}

/* TLDATA/MILL, diameter, corner, length, taper, tip angle; TLDATA/DRILL, kind, diameter, corner, length,
 * point. */
void apt_tool_data(apt *self, const record *next)
{
    if (record_find(next, "MILL") == 0)
        set_cutter(self, size_at(next, 0), size_at(next, 1), size_at(next, 2), size_at(next, 3),
                   size_at(next, 4) > 0 ? 180 - 2 * size_at(next, 4) : 0);
    else if (record_find(next, "DRILL") == 0)
        set_cutter(self, size_at(next, 0), 0, size_at(next, 2), 0, size_at(next, 3));
}

void apt_tool_size(apt *self, const record *next)
{
    tool *cutter = &self->cutter;
    double *size = span_is(next->major, "SWITCH")                 ? &cutter->tip
                   : span_is(next->major, "CSI_SET_FLUTE_LENGTH") ? &cutter->cut
                                                                  : &cutter->stickout;
    if (size != &cutter->tip || (cutter->shape == SHAPE_TURN && size_at(next, 0) <= 9))
        *size = size_at(next, 0);
}

void apt_describe_cutter(apt *self)
{
    core *interpreter = &self->core;
    /* NX need not load tools: a path then names another one. */
    if (strcmp(self->path_tool, self->named_tool) != 0 && !self->has_loaded && *self->named_tool) {
        spindle_state spindle = interpreter->state.spindle;
        int number = core_tool_number(interpreter, span_of(self->path_tool));
        core_change_tool(interpreter, number, span_of(self->path_tool));
        core_length_offset(interpreter, (length_offset){.kind = LENGTH_REGISTER,
                                                        .number = number < 0 ? LOADED_TOOL : number});
        core_send(interpreter, &(operation){.kind = OP_SPINDLE, .spindle = spindle});
    }
    memcpy(self->named_tool, self->path_tool, TOOL_NAME_SIZE);
    if (!self->cutter_is_new)
        return;
    tool cutter = self->cutter;
    double *const lengths[] = {&cutter.diameter, &cutter.corner, &cutter.top, &cutter.cut, &cutter.stickout};
    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0]; i++)
        *lengths[i] *= unit_in_mm(interpreter->units);
    cutter.number = interpreter->state.tool;
    cutter.source = SOURCE_PROGRAM;
    tool_give_shape(&cutter, cutter.shape, cutter.form);
    self->cutter_is_new = false;
    core_describe_tool(interpreter, &cutter);
}

/* TOOL PATH/name,TOOL,tool's name */
void apt_tool_path(apt *self, const record *next)
{
    span name = span_trim(next->text);
    size_t start = name.length;
    while (start > 0 && name.start[start - 1] != ',')
        start--;
    snprintf(self->path_tool, TOOL_NAME_SIZE, "%.*s", (int)(name.length - start), name.start + start);
    self->is_left_handed = true;
    self->has_loaded = false;
    core_comment(&self->core, OP_COMMENT, name);
}

static bool take_number(apt *self, const record *next, int *number)
{
    record_take(next, "TOOL");
    const double typed = record_bare(next);
    return (!value_is_vacant(typed) && formula_whole(typed, 0, TOOL_NUMBER_MOST, number)) ||
           diag_error(self->core.diag, self->core.at, "this needs the tool's number");
}

void apt_load_tool(apt *self, const record *next)
{
    core *interpreter = &self->core;
    length_offset length = {.kind = LENGTH_REGISTER};
    int number = 0;
    if (!take_number(self, next, &number))
        return;
    length.number = number;
    formula_whole(record_after(next, "ADJUST OSETNO"), 1, TOOL_NUMBER_MOST, &length.number);
    self->has_loaded = true;
    core_compensate(interpreter, (cutter_compensation){0});
    length.kind = length.number ? LENGTH_REGISTER : LENGTH_OFF;
    core_call_tool(interpreter, number, (span){0}, length, APART);
}

/* SET/ADJUST names the length offset. */
void apt_adjust(apt *self, const record *next)
{
    core *interpreter = &self->core;
    length_offset length = {.kind = LENGTH_REGISTER,
                            .number = interpreter->state.tool < 0 ? LOADED_TOOL : interpreter->state.tool};
    const bool is_off = record_take(next, "OFF");
    record_take(next, "ADJUST ON");
    const double typed = record_bare(next);
    if (!value_is_vacant(typed) && !formula_whole(typed, 0, TOOL_NUMBER_MOST, &length.number))
        diag_error(interpreter->diag, interpreter->at, "an offset's number must be whole");
    if (is_off || !length.number)
        length = (length_offset){.kind = LENGTH_OFF};
    core_length_offset(interpreter, length);
}

void apt_select_tool(apt *self, const record *next)
{
    operation op = {.kind = OP_TOOL_SELECT};
    if (span_is(next->major, "SELECT") && record_find(next, "TOOL") == NO_TERM)
        apt_pass_through(self, "a record that Tram does not know");
    else if (take_number(self, next, &op.number))
        core_send(&self->core, &op);
}

void apt_spindle(apt *self, const record *next)
{
    core *interpreter = &self->core;
    if (record_take(next, "OFF")) {
        core_spindle(interpreter, SPINDLE_OFF);
        return;
    }
    if (record_take(next, "ORIENT LOCK")) {
        const double angle = record_bare(next);
        core_send(interpreter,
                  &(operation){.kind = OP_ORIENT, .angle = value_is_vacant(angle) ? 0 : angle * DEGREE});
        return;
    }
    if (record_take(next, "CLW CCLW"))
        self->turn = record_find(next, "CLW") != NO_TERM ? SPINDLE_CLOCKWISE : SPINDLE_COUNTER;
    record_take(next, "ON");
    const double cap = record_after(next, "MAXRPM");
    if (cap > 0)
        core_cap_speed(interpreter, cap);
    const int unit = record_find(next, "RPM SFM SMM");
    const double typed = unit == NO_TERM ? record_bare(next) : record_beside(next, unit, 0);
    bool in_feet = record_find(next, "SFM") != NO_TERM;
    bool at_surface = in_feet || record_find(next, "SMM") != NO_TERM;
    if (value_is_vacant(typed)) {
        if (record_find(next, "ON CLW CCLW") != NO_TERM || next->count == 0)
            core_spindle(interpreter, self->turn);
        return;
    }
    if (at_surface && interpreter->units == UNITS_UNSTATED)
        core_assume_units(interpreter, 1);
    bool in_inches = interpreter->units == UNITS_INCH;
    if (in_feet && !in_inches)
        diag_warn_once(
            interpreter->diag, interpreter->at,
            "SFM is read as feet a minute; CATIA may mean metres, which would be 3.3 times as fast");
    double factor = !at_surface || in_feet == in_inches ? 1 : in_feet ? 0.3048 : 1 / 0.3048;
    core_speed(interpreter, typed * factor, at_surface, self->turn, interpreter->at);
}

void apt_coolant(apt *self, const record *next)
{
    if (record_find(next, "THRU TAP TAPKUL") != NO_TERM)
        diag_warn_once(self->core.diag, self->core.at,
                       "only the machine's builder knows the code for this coolant, so flood is switched on "
                       "in its place");
    if (record_take(next, "FLOOD MIST THRU TAP TAPKUL"))
        self->coolant = (coolant_state){.mist = record_find(next, "MIST") != NO_TERM,
                                        .flood = record_find(next, "FLOOD THRU TAP TAPKUL") != NO_TERM};
    const coolant_state dry = {0};
    if (record_take(next, "ON OFF FLOOD MIST THRU TAP TAPKUL"))
        core_coolant(&self->core, record_find(next, "OFF") != NO_TERM ? dry : self->coolant);
}

/* The points are the tool's centre unless the file says otherwise, so the register holds only wear. */
void apt_compensate(apt *self, const record *next)
{
    core *interpreter = &self->core;
    record_take(next, "ON OFF XYPLAN ADJUST OSETNO");
    if (record_take(next, "LEFT RIGHT"))
        self->side = record_find(next, "LEFT") != NO_TERM ? SIDE_LEFT : SIDE_RIGHT;
    cutter_compensation wanted = {.side = record_find(next, "OFF") != NO_TERM ? SIDE_NONE : self->side,
                                  .number =
                                      interpreter->state.tool < 0 ? LOADED_TOOL : interpreter->state.tool,
                                  .wear_only = !self->gives_contour};
    const double typed = record_bare(next);
    if (!value_is_vacant(typed) && typed != 0 && !formula_whole(typed, 1, TOOL_NUMBER_MOST, &wanted.number))
        diag_error(interpreter->diag, interpreter->at, "an offset's number must be whole");
    if (wanted.side == SIDE_NONE && record_find(next, "OFF") == NO_TERM && !interpreter->account->unused)
        diag_error(interpreter->diag, interpreter->at, "this compensation has no side; give LEFT or RIGHT");
    apt_describe_cutter(self);
    if (wanted.side == SIDE_NONE || apt_face_tool(self))
        core_compensate(interpreter, wanted);
}
