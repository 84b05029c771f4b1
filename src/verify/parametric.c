#include "verify/parametric.h"

/* The subprogram is given the point as it is written. */
static vec3 corrected(expectation *self, vec3 point)
{
    double values[LINEAR_COUNT];
    vec3_store(point, values);
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        values[axis] = (double)post_count(self->post, axis_number(axis), values[axis]) *
                       post_step(self->post, axis_number(axis));
    point = vec3_of(values);
    macros_apply(self->macros, &self->inputs, &point, self->diag);
    return point;
}

static void expect_move(expectation *self, operation *op, const pose *now)
{
    move *go = &op->move;
    const pose given = go->to;
    if (pose_knows(&given, self->macros->axes)) {
        vec3_store(corrected(self, pose_tip(&given)), go->to.axis);
        if (op->kind == OP_ARC)
            go->centre = vec2_add(
                go->centre, vec2_sub(pose_in_plane(&go->to, go->flat), pose_in_plane(&given, go->flat)));
        return;
    }
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        if (axis_in(given.known & now->known, axis) &&
            post_count(self->post, axis_number(axis), given.axis[axis]) ==
                post_count(self->post, axis_number(axis), self->programmed.axis[axis]))
            go->to.axis[axis] = now->axis[axis];
}

static void expect_hole(expectation *self, hole *cycle, const pose *now)
{
    const vec3 entry =
        corrected(self, (vec3){cycle->to.axis[AXIS_X], cycle->to.axis[AXIS_Y], cycle->clearance});
    cycle->to.axis[AXIS_X] = entry.x;
    cycle->to.axis[AXIS_Y] = entry.y;
    self->slack = fabs(entry.z - cycle->clearance) +
                  (axis_in(now->known, AXIS_Z) ? fabs(now->axis[AXIS_Z] - self->programmed.axis[AXIS_Z]) : 0);
}

operation expected_of(expectation *self, const operation *op, const pose *now)
{
    operation meant;
    op_copy(&meant, op);
    if (!self->has_begun)
        self->inputs = self->macros->loaded;
    self->has_begun = true;
    self->slack = 0;
    if (op->kind == OP_INPUT)
        self->inputs.of[op->input.macro][op->input.slot] = op->input.value;
    if (op_is_move(op)) {
        self->thread_from = self->programmed;
        self->thread = op->move;
        expect_move(self, &meant, now);
    }
    if (op->kind == OP_HOLE)
        expect_hole(self, &meant.hole, now);
    if (op_is_move(op) || op->kind == OP_HOLE)
        self->programmed = *op_end(op);
    return meant;
}
