/* Checks that each tool moves with its own offsets: that its length offset (G43) is on before it moves in Z
 * and stays on, and that H and D are not another tool's. */
#include "base/memory.h"
#include "check/passes.h"

typedef struct {
    pass base;
    bool is_stated; /* since the last tool change */
    bool was_ever_on, is_later_tool;
    location first_move;        /* in Z before that; its line is 0 for none */
    faulty_move without_offset; /* of an early tool, which is a fault only if a later one has an offset */
    /* By which a length offset has been, or may have been, cancelled; its line is 0 for none. */
    location cancelled_at;
    bool may_be_on;
    pose last_known; /* each axis as it was last known */
} offsets_state;

static faulty_move sight(const offsets_state *self, finding_kind kind, location at, bool is_warning)
{
    return (faulty_move){.kind = kind, .is_warning = is_warning, .at = at, .tool = self->base.state.tool};
}

static void report_no_offset(const offsets_state *self, const faulty_move *seen)
{
    faulty_move habit = *seen;
    habit.is_habit = seen->is_warning;
    findings_add(self->base.context->found, &habit,
                 "this moves in Z with no length offset; Z zero must have been set with this tool's tip");
}

/* For a tool that has been given no length offset at all. */
static void close_tool(offsets_state *self)
{
    const pass *base = &self->base;
    const length_offset *length = &base->state.length;
    bool is_own = length->kind == LENGTH_REGISTER && length->number == base->state.tool;
    bool is_stale = length->kind > LENGTH_OFF && self->is_later_tool;
    const faulty_move seen = sight(self, FINDING_LENGTH, self->first_move, !self->was_ever_on);
    if (self->first_move.line == 0 || base->state.tool == LOADED_TOOL || is_own ||
        (length->kind > LENGTH_OFF && !is_stale))
        return;
    if (is_stale)
        findings_add(base->context->found, &seen,
                     "this moves in Z with the length offset of the previous tool");
    else if (self->was_ever_on || base->context->set->tool.retracts ||
             (self->is_later_tool && !base->context->set->tool.manual_change))
        report_no_offset(self, &seen);
    else if (self->without_offset.at.line == 0)
        self->without_offset = seen;
}

static void check_register(const offsets_state *self, location at, int number, const char *what)
{
    const pass_context *context = self->base.context;
    const int loaded = self->base.state.tool;
    const bool must_match = context->set->check.matching_offsets;
    const faulty_move seen = sight(self, FINDING_LENGTH, at, !must_match);
    if (loaded <= 0 || number < 0 || number == loaded)
        return;
    if (tools_find(&context->job->tools, number))
        findings_add(context->found, &seen, "tool %d is given the %s of tool %d", loaded, what, number);
    else if (must_match)
        findings_add(context->found, &seen, "tool %d is given %s %d, and check.matching-offsets is on",
                     loaded, what, number);
}

static void check_registers(const offsets_state *self, const operation *op)
{
    if (op->kind == OP_LENGTH && op->length.kind == LENGTH_REGISTER)
        check_register(self, op->at, op->length.number, op->length.turning ? "offset" : "length offset");
    else if (op->kind == OP_COMPENSATION && op->compensation.side != SIDE_NONE &&
             !op->compensation.has_radius && self->base.context->machine->kind != KIND_LATHE)
        check_register(self, op->at, op->compensation.number, "radius offset");
}

/* Up on a mill; out and away from the chuck on a lathe, where a rapid from home may only go to the place of
 * the index. */
static bool is_retract(const offsets_state *self, const operation *op, axis_set axes)
{
    const pose *last = &self->last_known;
    bool is_outward = op->kind == OP_RAPID;
    for (; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        is_outward &= axis_in(last->known, axis) ? op->move.to.axis[axis] >= last->axis[axis]
                                                 : self->base.context->machine->kind == KIND_LATHE;
    }
    return is_outward;
}

/* A lathe's program commonly cancels the offset in the block that retracts, as G0 X200 Z200 T0100. */
static void check_cancelled(offsets_state *self, const operation *op)
{
    const bool is_lathe = self->base.context->machine->kind == KIND_LATHE;
    const axis_set placed = pose_moved(&self->base.state.position, op_end(op)) & op_end(op)->known &
                            (is_lathe ? LINEAR_AXES : axis_bit(AXIS_Z));
    const bool retracts = is_retract(self, op, placed);
    const faulty_move seen = sight(self, FINDING_LENGTH, op->at, self->may_be_on || retracts);
    if ((!op_cuts(op) && (!placed || self->base.state.tool == 0)) ||
        (is_lathe && retracts && op->at.line == self->cancelled_at.line))
        return;
    if (self->may_be_on)
        findings_add(
            self->base.context->found, &seen,
            "on this control the reference return in line %u may cancel the length offset; give G43 again",
            self->cancelled_at.line);
    else
        findings_add(self->base.context->found, &seen, "this %s without the tool's %s, which line %u cancels",
                     op_cuts(op) ? "cuts" : "moves", is_lathe ? "offset" : "length offset",
                     self->cancelled_at.line);
    if (!retracts || self->may_be_on)
        self->cancelled_at.line = 0;
}

static void follow_cancel(offsets_state *self, const operation *op)
{
    const pass_context *context = self->base.context;
    const machine_state *state = &self->base.state;
    if (op->kind == OP_LENGTH && op->length.kind == LENGTH_OFF) {
        if (state->length.kind > LENGTH_OFF ||
            (context->set->tool.own_offsets && state->tool != LOADED_TOOL) ||
            (op->length.turning && state->tool > 0)) {
            self->cancelled_at = op->at;
            self->may_be_on = false;
        }
    } else if (op->kind == OP_TOOL_CHANGE && op->number == 0 && context->set->tool.own_offsets) {
        self->cancelled_at = op->at;
        self->may_be_on = false;
    } else if (op->kind == OP_LENGTH || op->kind == OP_TOOL_CHANGE || op_is_unforeseen(op) ||
               ((op->kind == OP_SET_POSITION || op->kind == OP_TOUCH_OFF) &&
                axis_in(op->place.axes, AXIS_Z))) {
        self->cancelled_at.line = 0;
    } else if (op->kind == OP_REFERENCE_RETURN && axis_in(op->place.axes, AXIS_Z)) {
        if (context->is_as_written && post_may(context->post, FACT_G28_CANCELS_LENGTH) &&
            state->length.kind == LENGTH_REGISTER && !state->tcp) {
            self->cancelled_at = op->at;
            self->may_be_on = true;
        }
    }
    for (axis_set axes = state->position.known; axes; axes &= axes - 1)
        pose_set(&self->last_known, axis_first(axes), state->position.axis[axis_first(axes)], true);
    if (op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE)
        self->last_known.known &= ~op->place.axes;
}

static void follow_length(offsets_state *self, const operation *op)
{
    const machine_state *state = &self->base.state;
    if (op->kind == OP_TOOL_CHANGE || op->kind == OP_END) {
        close_tool(self);
        self->is_later_tool =
            op->kind == OP_TOOL_CHANGE && state->tool != LOADED_TOOL && op->number != state->tool;
        self->is_stated = op->kind == OP_TOOL_CHANGE && op->number == 0;
        self->first_move.line = 0;
    } else if (op->kind == OP_LENGTH && op->length.kind > LENGTH_OFF) {
        const faulty_move seen = sight(self, FINDING_LENGTH, self->first_move, false);
        if (self->first_move.line > 0)
            findings_add(self->base.context->found, &seen,
                         "this moves in Z before the length offset is on, which comes in line %u",
                         op->at.line);
        if (self->without_offset.at.line > 0 && !self->was_ever_on)
            report_no_offset(self, &self->without_offset);
        self->is_stated = self->was_ever_on = true;
        self->first_move.line = 0;
    } else if (op_is_unforeseen(op) || self->cancelled_at.line) {
        self->is_stated = true;
    } else if (!self->is_stated && self->first_move.line == 0 && (op_is_move(op) || op->kind == OP_HOLE) &&
               (op->kind == OP_HOLE ||
                axis_in(pose_moved(&state->position, op_end(op)) & op_end(op)->known, AXIS_Z))) {
        self->first_move = op->at;
    }
}

static void put(sink *in, const operation *op)
{
    offsets_state *self = (offsets_state *)in;
    if (!self->base.context->set->tool.own_offsets && (!self->is_stated || !op_is_move(op)))
        follow_length(self, op);
    if (op->kind > OP_HOLE) {
        check_registers(self, op);
        follow_cancel(self, op);
    } else if (self->cancelled_at.line) {
        check_cancelled(self, op);
    }
    pass_send(&self->base, op);
}

const pass_kind offsets_pass = {"offsets",
                                "in a check: finds moves without the tool's own offsets (G43, H, D)",
                                sizeof(offsets_state),
                                put,
                                NULL,
                                NULL};
