/* Checks that each tool has its own tool length offset (G43) before it moves in Z. */
#include "base/memory.h"
#include "check/passes.h"

typedef struct {
    pass base;
    bool is_stated; /* since the last tool change */
    bool was_ever_on, is_later_tool;
    location first_move; /* in Z before that; its line is 0 for none */
} offsets_state;

static faulty_move sight(const offsets_state *self, finding_kind kind, location at, bool is_warning)
{
    return (faulty_move){.kind = kind, .is_warning = is_warning, .at = at, .tool = self->base.state.tool};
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
        findings_add(base->context->found, &seen,
                     "this moves in Z with no length offset; Z zero must have been set with this tool's tip");
}

static bool is_of_another_tool(const pass *base, const length_offset *length)
{
    return length->kind == LENGTH_REGISTER && !length->turning && base->state.tool > 0 &&
           length->number != base->state.tool && tools_find(&base->context->job->tools, length->number);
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
        else if (is_of_another_tool(&self->base, &op->length))
            findings_add(
                self->base.context->found,
                &(faulty_move){.kind = FINDING_LENGTH, .is_warning = true, .at = op->at, .tool = state->tool},
                "tool %d is given the length offset of tool %d", state->tool, op->length.number);
        self->is_stated = self->was_ever_on = true;
        self->first_move.line = 0;
    } else if (op_is_unforeseen(op)) {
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
    pass_send(&self->base, op);
}

const pass_kind offsets_pass = {"offsets",
                                "in a check: finds moves without the tool's length offset (G43)",
                                sizeof(offsets_state),
                                put,
                                NULL,
                                NULL};
