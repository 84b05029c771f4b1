#include "read/core/actions.h"

#include "read/controls/m_codes.h"
#include "read/core/code_table.h"
#include "read/core/moves.h"

enum { LONGEST_COMMENT = 4096 };

static const double longest_dwell = 1e6;
static const double mm_per_foot = 304.8;

int core_tool_number(const core *self, span name)
{
    const tool *known = tools_find_named(&self->how.job->tools, name);
    return known ? known->number : NAMED_TOOL;
}

bool core_change_tool(core *self, int number, span name)
{
    spindle_turn turn = self->state.spindle.turn;
    char decoded[3 * TOOL_NAME_SIZE];
    if (!core_uncompensated(self, "a tool change"))
        return false;
    name = text_decode(name, decoded, sizeof decoded);
    core_restates(self, RESTATED_TOOL);
    core_send(self, &(operation){.kind = OP_TOOL_CHANGE, .number = number, .tool_name = name});
    if (core_is_lathe(self) && !core_has(self, HAS_O_WORDS) &&
        (turn == SPINDLE_CLOCKWISE || turn == SPINDLE_COUNTER)) {
        operation op = {.kind = OP_SPINDLE, .spindle = self->state.spindle};
        op.spindle.turn = turn;
        op.spindle.runs_on = true;
        core_send(self, &op);
    }
    return true;
}

static bool send_length(core *self, length_offset length, unsigned parts, block_part part)
{
    length.turning = core_is_lathe(self);
    const bool is_same = length_equal(&length, &self->state.length);
    const uint16_t restated = core_restates(self, parts);
    if (is_same && !restated)
        return true;
    if (!is_same && core_has(self, HAS_O_WORDS) && !core_uncompensated(self, "a change of length offset"))
        return false;
    core_send(self, &(operation){.kind = OP_LENGTH,
                                 .restated = is_same || self->how.exact ? restated : 0,
                                 .part = (uint8_t)part,
                                 .length = length});
    return true;
}

bool core_length_offset(core *self, length_offset length)
{
    return send_length(self, length, RESTATED_LENGTH, APART);
}

bool core_call_tool(core *self, int number, span name, length_offset length, block_part part)
{
    /* Another control has no way to call the loaded tool again but to change to it. */
    const bool is_loaded = number == self->state.tool && number != NAMED_TOOL &&
                           !(self->has_stopped && self->in_doubt & RESTATED_TOOL &&
                             self->how.output.is_posted && !self->how.output.is_own && !self->how.exact);
    self->has_stopped = false;
    if (is_loaded)
        return send_length(self, length, RESTATED_TOOL | RESTATED_LENGTH, part);
    return core_change_tool(self, number, name) && send_length(self, length, RESTATED_LENGTH, APART);
}

bool core_tcp(core *self, bool on)
{
    if (on == self->state.tcp)
        return true;
    if (!core_uncompensated(self, "a change of tool centre point control"))
        return false;
    core_send(self, &(operation){.kind = OP_TCP, .on = on});

    return true;
}

void core_compensate(core *self, cutter_compensation wanted)
{
    const cutter_compensation *now = &self->state.compensation;
    if (wanted.side == SIDE_NONE)
        wanted = (cutter_compensation){0};
    const uint16_t restated = core_restates(self, RESTATED_COMPENSATION);
    const bool is_same =
        wanted.side == now->side && wanted.number == now->number && wanted.radius == now->radius;
    if (is_same && !restated)
        return;
    if (self->how.exact && wanted.side != SIDE_NONE && self->held_side != SIDE_NONE &&
        wanted.side != self->held_side && core_fact(self, FACT_SIDE_CHANGE_NEEDS_MOVE) == ALWAYS)
        diag_error(self->diag, self->at, "it needs a move without compensation before the other side");
    self->held_side = wanted.side != SIDE_NONE ? wanted.side : self->held_side;
    if (wanted.side != SIDE_NONE && now->side != SIDE_NONE && !is_same)
        core_send(self, &(operation){.kind = OP_COMPENSATION});
    if (wanted.side != SIDE_NONE) {
        wanted.flat = self->flat;
        wanted.square_entry = core_has(self, ENTERS_SQUARE);
    }
    core_send(self, &(operation){.kind = OP_COMPENSATION,
                                 .restated = is_same || self->how.exact ? restated : 0,
                                 .compensation = wanted});
}

bool core_work_offset(core *self, int number)
{
    bool is_first = !self->has_work_offset;
    self->has_work_offset = true;
    const uint16_t restated = core_restates(self, RESTATED_OFFSET);
    if (number == self->state.work_offset && !is_first && !restated)
        return true;
    if (number != self->state.work_offset && !core_uncompensated(self, "a change of work offset"))
        return false;
    core_send(self, &(operation){.kind = OP_WORK_OFFSET, .restated = restated, .number = number});
    return true;
}

void core_describe_tool(core *self, const tool *cutter)
{
    operation op = {.kind = OP_TOOL_DATA, .tool = *cutter};
    tool_claim(&op.tool, SOURCE_PROGRAM);
    tools_learn(&self->how.job->tools, &op.tool);
    core_send(self, &op);
}

/* `given` is the RESTATED_ bits of what the block states. */
static void send_spindle(core *self, operation *op, unsigned given)
{
    spindle_state *spindle = &op->spindle;
    const certainty holds = self->facts.of[FACT_CAP_HOLDS_FIXED_SPEED];
    const bool cap_holds =
        (holds == ALWAYS || (holds == MAYBE && !self->how.output.is_own)) && !self->cap_is_lifted;
    const double most = cap_holds ? spindle_most(spindle) : spindle->limit;
    if (spindle->has_speed)
        spindle->speed = most > 0 ? fmin(self->typed_speed, most) : self->typed_speed;
    if (spindle->has_speed && spindle->speed < self->typed_speed &&
        (given & RESTATED_SPEED || spindle->speed != self->state.spindle.speed))
        diag_warn(self->diag, self->at, "a speed of %g is held to the limit of %g rev/min", self->typed_speed,
                  most);
    op->restated = core_restates(self, given);
    core_send(self, op);
}

void core_spindle(core *self, spindle_turn turn)
{
    operation op = {.kind = OP_SPINDLE, .spindle = self->state.spindle};
    op.spindle.turn = turn;
    send_spindle(self, &op, RESTATED_TURN);
}

bool core_speed(core *self, double typed, bool at_surface, spindle_turn turn, location at)
{
    operation op = {.kind = OP_SPINDLE, .spindle = self->state.spindle};
    if (typed < 0)
        return diag_error(self->diag, at, "a spindle speed cannot be negative");
    if (at_surface && self->units == UNITS_UNSTATED)
        core_assume_units(self, 1);
    if (turn != SPINDLE_AS_FOUND)
        op.spindle.turn = turn;
    op.spindle.surface = !at_surface ? 0 : typed * (self->units == UNITS_INCH ? mm_per_foot : 1000);
    op.spindle.has_speed = op.spindle.surface == 0;
    op.spindle.speed = self->typed_speed = at_surface ? 0 : typed;
    op.part =
        (uint8_t)(self->speed_is_in_move && turn == SPINDLE_AS_FOUND && !at_surface ? AT_MOVE_START : APART);
    send_spindle(self, &op, RESTATED_SPEED | (turn != SPINDLE_AS_FOUND ? RESTATED_TURN : 0));
    return true;
}

void core_fix_speed(core *self)
{
    const spindle_state *now = &self->state.spindle;
    const pose *at = &self->state.position;
    if (now->surface == 0)
        return;
    double speed = now->surface / (FULL_TURN * fabs(at->axis[AXIS_X]));
    if (spindle_most(now) > 0)
        speed = fmin(speed, spindle_most(now));
    if (axis_in(at->known, AXIS_X) && speed < 1e6)
        core_speed(self, round(speed), false, SPINDLE_AS_FOUND, self->at);
    else
        diag_warn(self->diag, self->at,
                  "the speed that the spindle keeps here depends on an unknown X, so the surface speed stays "
                  "in force; give S");
}

void core_cap_speed(core *self, double cap)
{
    operation op = {.kind = OP_SPINDLE, .spindle = self->state.spindle};
    op.spindle.cap = fabs(cap);
    if (op.spindle.cap != self->state.spindle.cap || self->in_doubt & RESTATED_CAP || self->how.exact)
        send_spindle(self, &op, RESTATED_CAP);
}

void core_limit_speed(core *self, double limit)
{
    operation op = {.kind = OP_SPINDLE, .spindle = self->state.spindle};
    op.spindle.limit = fabs(limit);
    send_spindle(self, &op, RESTATED_LIMIT);
}

void core_stop(core *self, bool optional)
{
    operation op = {
        .kind = optional ? OP_OPTIONAL_STOP : OP_STOP,
        .stop = {core_fact(self, FACT_STOP_HALTS_SPINDLE), core_fact(self, FACT_STOP_HALTS_COOLANT)}};
    /* The switch may be off. What is written for another control must be right with it on. */
    if (optional && (!self->how.exact || self->how.output.is_own)) {
        op.stop.halts_spindle = op.stop.halts_spindle == NEVER ? NEVER : MAYBE;
        op.stop.halts_coolant = op.stop.halts_coolant == NEVER ? NEVER : MAYBE;
    }
    core_send(self, &op);
}

void core_path_mode(core *self, path_mode path)
{
    core_send(self, &(operation){
                        .kind = OP_PATH_MODE, .restated = core_restates(self, RESTATED_PATH), .path = path});
}

void core_coolant(core *self, coolant_state coolant)
{
    core_send(self, &(operation){.kind = OP_COOLANT,
                                 .restated = core_restates(self, RESTATED_COOLANT),
                                 .coolant = coolant});
}

bool core_dwell(core *self, double seconds)
{
    if (!(seconds >= 0 && seconds <= longest_dwell))
        return diag_error(self->diag, self->at, "a dwell must last from 0 to 1000000 seconds");
    core_send(self, &(operation){.kind = OP_DWELL, .seconds = seconds});
    return true;
}

void core_reference_return_to(core *self, axis_set axes, int number)
{
    core_send(self, &(operation){.kind = OP_REFERENCE_RETURN, .place = {.axes = axes, .number = number}});
    if (axis_in(axes, AXIS_Z) && core_fact(self, FACT_G28_CANCELS_LENGTH) == ALWAYS &&
        self->state.length.kind == LENGTH_REGISTER && !self->state.tcp)
        core_length_offset(self, (length_offset){.kind = LENGTH_OFF});
}

void core_reference_return(core *self, axis_set axes)
{
    core_reference_return_to(self, axes, 1);
}

void core_m_code(core *self, const carried_words *code, block_part part)
{
    const m_function *known = m_function_find(self->how.language->id, self->how.kind, code->number);
    operation op = {.kind = known && known->effect != M_SWITCHES && known->effect != M_MOVES ? OP_WORDS
                                                                                             : OP_M_CODE,
                    .part = (uint8_t)part,
                    .carried = *code};
    const known_code *listed = code_table_m(self->codes, code->number);
    if (listed && listed->is_open && (listed->entry->left_out || self->how.output.is_own)) {
        op.kind = OP_M_CODE;
        op.carried.what = listed->entry->left_out ? listed->entry->left_out : listed->entry->means;
        if (self->how.output.is_own)
            core_send(self, &op);
        return;
    }
    op.carried.what = known ? known->what : NULL;
    op.carried.steers = known && (known->effect == M_MOVES ||
                                  (known->effect == M_SHAPES && self->state.compensation.side != SIDE_NONE));
    op.carried.is_for_target = !known && (self->how.guessed || self->how.language->id == DIALECT_APT);
    if (!known && self->how.exact && core_fact(self, FACT_NO_OTHER_M_CODES) == ALWAYS &&
        !settings_declare_m_code(self->set, code->number))
        diag_error(self->diag, self->at, "%s has no M%d", self->how.language->name, code->number);
    else if (!known && !self->how.output.is_posted)
        diag_warn(self->diag, self->at, "M%d is not known; check what it does on the machine", code->number);
    core_send(self, &op);
}

bool core_common_m_code(core *self, int number, bool after)
{
    static const struct {
        int number;
        op_kind stop;
        spindle_turn turn;
        bool is_late, mist, flood;
    } codes[] = {{0, OP_STOP, .is_late = true},
                 {1, OP_OPTIONAL_STOP, .is_late = true},
                 {3, .turn = SPINDLE_CLOCKWISE},
                 {4, .turn = SPINDLE_COUNTER},
                 {5, .turn = SPINDLE_OFF, .is_late = true},
                 {7, .mist = true},
                 {8, .flood = true},
                 {9, OP_COOLANT, .is_late = true},
                 {13, .turn = SPINDLE_CLOCKWISE, .flood = true},
                 {14, .turn = SPINDLE_COUNTER, .flood = true},
                 {19, OP_ORIENT, .is_late = true}};
    for (size_t i = 0; i < sizeof codes / sizeof codes[0]; i++) {
        if (codes[i].number != number)
            continue;
        const bool is_late =
            codes[i].stop == OP_STOP || codes[i].stop == OP_OPTIONAL_STOP ||
            core_fact(self, codes[i].is_late ? FACT_STOPS_AFTER_MOTION : FACT_STARTS_AFTER_MOTION) != NEVER;
        if (is_late != after)
            return true;
        const coolant_state *now = &self->state.coolant;
        if (codes[i].turn != SPINDLE_AS_FOUND)
            core_spindle(self, codes[i].turn);
        if (codes[i].mist || codes[i].flood)
            core_coolant(self, (coolant_state){now->mist || codes[i].mist, now->flood || codes[i].flood});
        if (codes[i].stop == OP_COOLANT)
            core_coolant(self, (coolant_state){0});
        else if (codes[i].stop == OP_ORIENT)
            core_send(self, &(operation){.kind = OP_ORIENT});
        else if (codes[i].stop != OP_RAPID)
            core_stop(self, codes[i].stop == OP_OPTIONAL_STOP);
        return true;
    }
    return false;
}

double core_count_pecks(const hole *cycle)
{
    bool shrinks = cycle->extras.reduction > 0 || cycle->extras.factor > 0;
    if (cycle->kind >= HOLE_BORE_SHIFT || cycle->step <= 0)
        return 0;
    double least = shrinks ? fmin(cycle->extras.least_step, cycle->step) : cycle->step;
    return fabs(cycle->clearance - cycle->bottom) /
           (cycle->extras.break_depth > 0 ? fmin(least, cycle->extras.break_depth) : least);
}

bool core_hole(core *self, hole cycle, plane flat, double top)
{
    const pose *at = &self->state.position;
    int normal = plane_normal(flat);
    double pecks = core_count_pecks(&cycle);
    if (!(pecks <= MOST_PECKS))
        return diag_error(self->diag, self->at, "this hole would take more than %d pecks", MOST_PECKS);
    if (fabs(cycle.clearance) + fabs(cycle.bottom) + fabs(top) > FARTHEST_MM)
        return diag_error(self->diag, self->at, "this hole is more than a kilometre from the origin");
    if (!(cycle.feed.rate > 0) || cycle.dwell < 0)
        return diag_error(self->diag, self->at, "this hole needs a feed above zero, and no negative dwell");
    if (!core_uncompensated(self, "a canned cycle") || !core_repeat(self, 3 * (uint64_t)pecks + 3))
        return false;
    if (cycle.kind != HOLE_BORE_BACK && axis_in(at->known, normal) && at->axis[normal] < cycle.clearance)
        core_rapid_axis(self, normal, cycle.clearance, true);
    cycle.flat = flat;
    cycle.levels_known = true;
    cycle.to = *at;
    pose_set(&cycle.to, normal, top, true);
    core_send(self, &(operation){.kind = OP_HOLE, .hole = cycle});
    return true;
}

void core_comment(core *self, op_kind kind, span text)
{
    char decoded[3 * LONGEST_COMMENT];
    core_send(self,
              &(operation){.kind = kind, .text = span_trim(text_decode(text, decoded, sizeof decoded))});
}

void core_finish(core *self, bool returns)
{
    if (self->state.compensation.side != SIDE_NONE)
        core_send(self, &(operation){.kind = OP_COMPENSATION});
    core_send(self, &(operation){.kind = OP_END, .end.returns = returns});
    self->ended = true;
}
