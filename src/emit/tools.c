/* Writes tool changes, spindle and coolant codes, tool length offsets (G43) and cutter compensation
 * (G41/G42). */
#include <string.h>

#include "emit/emitter.h"

void emit_edge(emitter *self, const length_offset *length)
{
    if (length->kind != LENGTH_OFF)
        printer_count(&self->print, FIELD_EDGE, NUMBER_WHOLE, length->edge > 0 ? length->edge : 1);
}

void emit_status(emitter *self)
{
    const machine_state *state = &self->state;
    printer_flag(&self->print, FIELD_AT_HOME, self->at_home);
    printer_flag(&self->print, FIELD_SPINDLE_ON, spindle_runs(&state->spindle));
    printer_flag(&self->print, FIELD_COOLANT_ON, coolant_runs(&state->coolant));
    printer_number(&self->print, FIELD_Z, NUMBER_LENGTH, self->set->machine.home.axis[AXIS_Z]);
    emit_edge(self, &state->length);
}

static void give_tool_name(emitter *self, const operation *change)
{
    for (size_t i = 0; i < change->tool_name.length; i++) {
        char letter = change->tool_name.start[i];
        if (!text_is_letter(letter) && !text_is_digit(letter) && !strchr("_.,+-#$%&@ ", letter))
            diag_refuse(self->print.diag, change->at,
                        "this tool's name has a character that the control may not take; give it a number "
                        "with --tool");
    }
    printer_text(&self->print, FIELD_NAME, change->tool_name);
}

void emit_tool_change(emitter *self, const operation *change)
{
    printer *print = &self->print;
    emit_status(self);
    if (change->number == NAMED_TOOL)
        give_tool_name(self, change);
    else
        printer_count(print, FIELD_TOOL, NUMBER_TOOL, change->number);
    if (change->coming_speed > 0)
        printer_number(print, FIELD_SPEED, NUMBER_SPEED, change->coming_speed);
    printer_count(print, FIELD_LENGTH_REGISTER, NUMBER_OFFSET, change->coming_register);
    printer_event(print, EVENT_TOOL_CHANGE);
    self->spindle_may_run = self->is_high = false;
    self->length_waits &=
        self->set->tool.length_with_move && !self->length_is_restated && !self->length_is_doubted;
    self->spindle = (spindle_state){.turn = SPINDLE_OFF,
                                    .cap = self->spindle.cap,
                                    .limit = self->spindle.limit,
                                    .speed = change->coming_speed,
                                    .has_speed = change->coming_speed > 0 &&
                                                 post_writes(self->post, EVENT_TOOL_CHANGE, FIELD_SPEED)};
    self->coolant_known = self->at_home = false;
    if (self->set->tool.own_offsets)
        self->length = (length_offset){.kind = LENGTH_REGISTER,
                                       .number = change->number < 0 ? LOADED_TOOL : change->number};
    else if (post_writes(self->post, EVENT_TOOL_CHANGE, FIELD_LENGTH_REGISTER))
        self->length = (length_offset){.kind = change->coming_register ? LENGTH_REGISTER : LENGTH_OFF,
                                       .number = change->coming_register};
    else if (self->length.kind > LENGTH_OFF)
        self->length.edge = -1; /* still in force, and yet to be stated for this tool */
}

static void give_surface_speed(emitter *self, const spindle_state *wanted)
{
    if (!post_writes(self->post, EVENT_SPINDLE, SPINDLE_SURFACE))
        diag_refuse(
            self->print.diag, self->print.op->at,
            "this is a constant surface speed, which the control does not have; give the speed in rev/min");
    printer_number(&self->print, SPINDLE_SURFACE, NUMBER_SURFACE_SPEED, wanted->surface);
}

/* True if there is one to write. */
static bool give_limits(emitter *self, const spindle_state *wanted, bool with_surface)
{
    spindle_state *told = &self->spindle;
    const bool caps = wanted->cap > 0 && post_writes(self->post, EVENT_SPINDLE, SPINDLE_CAP) &&
                      (post_may(self->post, FACT_CAP_STANDS_ALONE) ? wanted->cap != told->cap : with_surface);
    const bool limits = wanted->limit != told->limit && wanted->limit > 0 &&
                        post_writes(self->post, EVENT_SPINDLE, SPINDLE_LIMIT);
    if (caps)
        printer_number(&self->print, SPINDLE_CAP, NUMBER_SPEED, wanted->cap);
    if (limits)
        printer_number(&self->print, SPINDLE_LIMIT, NUMBER_SPEED, wanted->limit);
    told->cap = caps || with_surface ? wanted->cap : told->cap;
    told->limit = wanted->limit;
    return caps || limits;
}

void emit_spindle(emitter *self, const spindle_state *wanted)
{
    spindle_state *told = &self->spindle;
    int64_t speed = post_count(self->post, NUMBER_SPEED, wanted->speed);
    bool turns = wanted->turn != told->turn && wanted->turn != SPINDLE_AS_FOUND;
    self->speed_waits = false;
    self->spindle_may_run &= !(turns && wanted->turn == SPINDLE_OFF);
    /* A speed is of use once the spindle runs, or may be running. */
    const bool needs_speed = wanted->turn != SPINDLE_OFF || self->spindle_may_run;
    bool new_speed =
        wanted->has_speed && (!told->has_speed || speed != post_count(self->post, NUMBER_SPEED, told->speed));
    new_speed |=
        wanted->surface > 0 && (wanted->surface != told->surface ||
                                (wanted->cap != told->cap && !post_may(self->post, FACT_CAP_STANDS_ALONE)));
    new_speed &= needs_speed;
    const bool gives_speed = needs_speed && (turns || new_speed);
    if (!give_limits(self, wanted, gives_speed && wanted->surface > 0) && !turns && !new_speed)
        return;
    if (turns)
        printer_code(&self->print, CODE_SPINDLE_OFF + (wanted->turn - SPINDLE_OFF));
    if (gives_speed && wanted->has_speed)
        printer_count(&self->print, FIELD_SPEED, NUMBER_SPEED, speed);
    if (gives_speed && wanted->surface > 0)
        give_surface_speed(self, wanted);
    printer_flag(&self->print, SPINDLE_NEW_SPEED, new_speed);
    printer_event(&self->print, EVENT_SPINDLE);
    told->turn = turns ? wanted->turn : told->turn;
    if (!gives_speed)
        return;
    /* Where speed and feed share one group of codes, the feed's mode must be given again. */
    if (post_has_code(self->post, CODE_PER_TURN_AT_SURFACE))
        self->print.modes[FIELD_FEED_MODE] = CODE_NONE;
    told->has_speed = wanted->has_speed;
    told->speed = wanted->speed;
    told->surface = wanted->surface;
}

void emit_spindle_change(emitter *self, const operation *op)
{
    spindle_state *told = &self->spindle;
    const spindle_state *wanted = &op->spindle;
    /* A laser's power must change with the move, and a block of its own would stop the machine. */
    self->speed_waits = op->part == AT_MOVE_START && !op->restated && spindle_runs(wanted) &&
                        wanted->turn == told->turn && told->has_speed && wanted->has_speed &&
                        wanted->cap == told->cap && post_writes(self->post, EVENT_LINE, FIELD_SPEED) &&
                        post_writes(self->post, EVENT_RAPID, FIELD_SPEED) &&
                        post_writes(self->post, EVENT_ARC, FIELD_SPEED);
    told->turn = op->restated & RESTATED_TURN ? SPINDLE_AS_FOUND : told->turn;
    told->has_speed &= !(op->restated & RESTATED_SPEED);
    told->surface *= !(op->restated & RESTATED_SPEED);
    told->cap *= !(op->restated & RESTATED_CAP);
    told->limit *= !(op->restated & RESTATED_LIMIT);
    if (!self->speed_waits)
        emit_spindle(self, wanted);
}

void emit_waiting_speed(emitter *self)
{
    const double speed = self->state.spindle.speed;
    if (self->speed_waits && post_count(self->post, NUMBER_SPEED, speed) !=
                                 post_count(self->post, NUMBER_SPEED, self->spindle.speed))
        printer_number(&self->print, FIELD_SPEED, NUMBER_SPEED, speed);
    self->spindle.speed = self->speed_waits ? speed : self->spindle.speed;
    self->speed_waits = false;
}

void emit_orient(emitter *self, double angle)
{
    if (angle != 0 && !post_writes(self->post, EVENT_ORIENT, ORIENT_ANGLE))
        diag_refuse(self->print.diag, self->print.op->at,
                    "this stops the spindle at %g degrees, and the control stops it only at its own angle",
                    angle / DEGREE);
    if (angle != 0)
        printer_number(&self->print, ORIENT_ANGLE, NUMBER_ANGLE,
                       angle - FULL_TURN * floor(angle / FULL_TURN));
    printer_event(&self->print, EVENT_ORIENT);
    self->spindle.turn = SPINDLE_AS_FOUND;
}

static void switch_coolant(emitter *self, post_code code)
{
    printer_code(&self->print, code);
    printer_event(&self->print, EVENT_COOLANT);
}

void emit_coolant(emitter *self, const coolant_state *wanted)
{
    const coolant_state *was = &self->state.coolant;
    bool stops = (was->mist && !wanted->mist) || (was->flood && !wanted->flood) ||
                 (!self->coolant_known && !wanted->mist && !wanted->flood);
    bool afresh = stops || !self->coolant_known;
    if (stops)
        switch_coolant(self, CODE_COOLANT_OFF);
    if (wanted->mist && (afresh || !was->mist))
        switch_coolant(self, CODE_MIST);
    if (wanted->flood && (afresh || !was->flood))
        switch_coolant(self, CODE_FLOOD);
    self->coolant_known = true;
}

void emit_register(emitter *self, post_field field, int number)
{
    if (number != LOADED_TOOL)
        printer_count(&self->print, field, NUMBER_OFFSET, number);
    else if (!self->set->tool.implies_loaded && !self->set->tool.own_offsets)
        diag_refuse(self->print.diag, self->print.op->at,
                    "this uses the offset of whichever tool is in the spindle, but the control needs its "
                    "number; change the tool first, or give H or D");
}

static void give_length(emitter *self, const length_offset *length)
{
    if (post_writes(self->post, EVENT_LENGTH, FIELD_LENGTH) || length->kind == LENGTH_VALUE)
        printer_code(&self->print, CODE_LENGTH_OFF + (length->kind - LENGTH_OFF));
    if (length->kind == LENGTH_REGISTER)
        emit_register(self, FIELD_LENGTH_REGISTER, length->number);
    if (self->state.tool >= 0 || length->turning)
        printer_count(&self->print, FIELD_TOOL, NUMBER_TOOL, self->state.tool < 0 ? 0 : self->state.tool);
    emit_edge(self, length);
    self->length = *length;
    if (length->kind == LENGTH_VALUE)
        printer_number(&self->print, FIELD_Z, NUMBER_LENGTH, length->value);
}

static void call_tool_again(emitter *self)
{
    if (self->state.tool < 0 || !post_has_event(self->post, EVENT_TOOL_AGAIN))
        return;
    printer_count(&self->print, FIELD_TOOL, NUMBER_TOOL, self->state.tool);
    printer_event(&self->print, EVENT_TOOL_AGAIN);
}

/* Whether the control may move when it is given this alone. */
static bool needs_move(const emitter *self, const operation *op)
{
    const length_offset *length = &op->length;
    if (length->turning && post_may(self->post, FACT_OFFSET_CALL_MOVES))
        return post_writes(self->post, EVENT_RAPID, FIELD_TOOL) &&
               post_writes(self->post, EVENT_LINE, FIELD_TOOL) &&
               (op->part == AT_MOVE_START || !self->post->output.is_own);
    /* Cancelling what was never taken up is a precaution that moves nothing. */
    const bool is_precaution = length->kind == LENGTH_OFF && (self->state.length.kind == LENGTH_AS_FOUND ||
                                                              self->length.kind == LENGTH_OFF);
    return self->set->tool.length_with_move && length->kind != LENGTH_VALUE && !is_precaution;
}

void emit_length(emitter *self, const operation *op)
{
    const length_offset *length = &op->length;
    const bool is_told = length_equal(length, &self->length);
    self->length_waits = self->length_is_doubted = false;
    if (op->restated & RESTATED_TOOL)
        call_tool_again(self);
    if (length->kind == LENGTH_AS_FOUND ||
        (is_told && (!op->restated || !post_has_event(self->post, EVENT_LENGTH))))
        return;
    if (is_told && self->state.tcp && length->kind == LENGTH_REGISTER &&
        post_writes(self->post, EVENT_TIP_CONTROL, FIELD_LENGTH_REGISTER)) {
        emit_register(self, FIELD_LENGTH_REGISTER, length->number);
        printer_event(&self->print, EVENT_TIP_CONTROL);
        return;
    }
    if (self->state.tool < 0 && post_writes(self->post, EVENT_LENGTH, FIELD_TOOL) &&
        (length->kind != LENGTH_OFF || !self->post->output.is_own)) {
        if (length->kind != LENGTH_OFF)
            diag_refuse(
                self->print.diag, self->print.op->at,
                "this control takes an offset together with the tool's number; change the tool first");
        self->length = *length;
        return;
    }
    self->length_is_restated = is_told;
    self->length_waits = needs_move(self, op);
    if (self->length_waits)
        return;
    give_length(self, length);
    printer_event(&self->print, EVENT_LENGTH);
}

void emit_length_alone(emitter *self)
{
    self->length_waits = false;
    give_length(self, &self->state.length);
    printer_event(&self->print, EVENT_LENGTH);
}

void emit_waiting_length(emitter *self, bool can_carry)
{
    if (!self->length_waits)
        return;
    self->length_waits = false;
    if (can_carry)
        give_length(self, &self->state.length);
    else
        diag_refuse(self->print.diag, self->print.op->at,
                    "this control takes up or cancels a length offset by moving, so a straight move to an "
                    "absolute Z must come between the change of offset and this block");
}

void emit_last_length(emitter *self)
{
    if (!self->length_waits || self->state.length.kind != LENGTH_OFF)
        return;
    if (self->is_high)
        emit_length_alone(self);
    else
        diag_warn(self->print.diag, self->print.op->at,
                  "the length offset is left in force, since cancelling it away from the reference point "
                  "could move Z down");
}

void emit_waiting_compensation(emitter *self)
{
    const cutter_compensation *wanted = &self->state.compensation;
    if (!self->compensation_waits)
        return;
    self->compensation_waits = false;
    printer_code(&self->print, compensation_code(wanted));
    if (wanted->side == SIDE_NONE)
        return;
    printer_mode(&self->print, FIELD_PLANE, CODE_PLANE_XY + wanted->flat);
    if (wanted->has_radius)
        printer_number(&self->print, FIELD_DIAMETER, NUMBER_LENGTH, 2 * wanted->radius);
    else if (post_writes(self->post, EVENT_LINE, FIELD_RADIUS_REGISTER))
        emit_register(self, FIELD_RADIUS_REGISTER, wanted->number);
}
