/* Axes that the machine lacks. A word that leaves such an axis at zero is dropped, and a move of it is
 * refused. A tilted tool is refused on a machine that cannot tilt it. */
#include "adapt/passes.h"

typedef struct {
    pass base;
    axis_set refused;
    bool refused_tilt;
} axes_state;

static void refuse_axis(axes_state *self, location at, int axis)
{
    if (!axis_in(self->refused, axis))
        diag_refuse(self->base.context->diag, at, "this %s the %c axis, which the machine '%s' does not have",
                    axis < LINEAR_COUNT ? "moves" : "turns", AXIS_LETTERS[axis],
                    self->base.context->machine->files.name);
    self->refused |= axis_bit(axis);
}

static void refuse_tilt(axes_state *self, location at)
{
    if (!self->refused_tilt)
        diag_refuse(
            self->base.context->diag, at,
            "this tilts the tool against the work, and the machine '%s' has no chain of rotary axes to do it",
            self->base.context->machine->files.name);
    self->refused_tilt = true;
}

static void drop_values(axes_state *self, location at, double values[AXIS_COUNT], axis_set lacking)
{
    for (; lacking; lacking &= lacking - 1) {
        int axis = axis_first(lacking);
        if (fabs(values[axis]) > 1e-9)
            refuse_axis(self, at, axis);
        values[axis] = 0;
    }
}

static void fit_pose(axes_state *self, location at, pose *to, axis_set lacking)
{
    const machine_state *state = &self->base.state;
    bool can_tilt = self->base.context->machine->chain.count > 0;
    if (to->by_vector && can_tilt)
        return;
    if (to->by_vector) {
        if (vec3_length(vec3_sub(pose_tool_axis(to), (vec3){0, 0, 1})) > 1e-6)
            refuse_tilt(self, at);
        vec3_store((vec3){0}, to->axis + AXIS_A);
        to->by_vector = false;
    }
    drop_values(self, at, to->axis, lacking);
    if (!can_tilt && (state->tcp || state->tilt.by_rotaries) && vec3_length(pose_tool_axis(to)) > 0)
        refuse_tilt(self, at);
    to->known &= ~lacking;
    to->stated &= (uint8_t)~lacking;
}

static void send_without(axes_state *self, const operation *op, axis_set lacking)
{
    operation changed = *op;
    if (op->kind == OP_ARC && plane_axes(op->move.flat) & lacking)
        refuse_axis(self, op->at, axis_first(plane_axes(op->move.flat) & lacking));
    if (op_is_move(op) || op->kind == OP_HOLE) {
        fit_pose(self, op->at, op_is_move(op) ? &changed.move.to : &changed.hole.to, lacking);
    } else {
        if (op->kind == OP_MACHINE_MOVE)
            drop_values(self, op->at, changed.place.value, lacking & op->place.axes);
        changed.place.axes &= ~lacking;
        if (op->place.axes && !changed.place.axes)
            return;
    }
    sink_put(self->base.out, &changed);
}

/* With an upright tool these change nothing, but the position is lost as the source loses it. */
static void send_level(axes_state *self, const operation *op)
{
    bool loses = op->kind == OP_TCP || op->tilt.by_rotaries || self->base.state.tilt.by_rotaries;
    state_apply(&self->base.state, op);
    tilted_plane level = {.frame = transform_none(),
                          .turns_tool = op->kind == OP_TILT && op->tilt.turns_tool,
                          .loses_place = loses};
    sink_put(self->base.out, &(operation){.kind = OP_TILT, .at = op->at, .tilt = level});
}

static bool is_plain(const pose *to)
{
    return !(to->known & ROTARY_AXES) && to->axis[AXIS_A] == 0 && to->axis[AXIS_B] == 0 &&
           to->axis[AXIS_C] == 0;
}

static void put(sink *in, const operation *op)
{
    axes_state *self = (axes_state *)in;
    axis_set lacking = ALL_AXES & ~self->base.context->machine->axes;
    if (op->kind == OP_TILT && self->base.context->machine->chain.count == 0 &&
        (!transform_is_none(&op->tilt.frame) || (op->tilt.turns_tool && ROTARY_AXES & ~lacking)))
        refuse_tilt(self, op->at);
    if (op_is_move(op) ? !is_plain(&op->move.to) || lacking & LINEAR_AXES
                       : op->kind == OP_HOLE || op_has_place(op))
        send_without(self, op, lacking);
    else if ((op->kind == OP_TILT || op->kind == OP_TCP) && self->base.context->machine->chain.count == 0)
        send_level(self, op);
    else if (op->kind != OP_CONTACT)
        sink_put(self->base.out, op);
}

const pass_kind missing_axes_pass = {"axes",
                                     "drops words that leave a missing axis at zero, and refuses moves of it",
                                     sizeof(axes_state),
                                     put,
                                     NULL,
                                     NULL};
