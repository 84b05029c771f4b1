#include "verify/parametric.h"

#include "emit/macro_range.h"
#include "ir/path.h"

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

static vec2 shift_in_plane(expectation *self, const pose *at, plane flat)
{
    vec3 point = pose_tip(at);
    pose shift = {.known = 0};
    macros_apply(self->macros, &self->inputs, &point, self->diag);
    vec3_store(vec3_sub(point, pose_tip(at)), shift.axis);
    return pose_in_plane(&shift, flat);
}

/* An arc whose ends are shifted unequally must pass through its corrected middle, whatever words give it.
 * `meant` has its corrected end. */
static void expect_arc(expectation *self, const operation *given, const pose *now, move *meant)
{
    const plane flat = meant->flat;
    const vec2 ends[2] = {pose_in_plane(now, flat), pose_in_plane(&meant->to, flat)};
    meant->centre = vec2_add(meant->centre, vec2_sub(ends[1], pose_in_plane(&given->move.to, flat)));
    if (fabs(meant->sweep) > WIDEST_BY_RADIUS || !pose_knows(&self->programmed, self->macros->axes) ||
        vec2_distance(ends[0], ends[1]) < SAME_POINT ||
        vec2_distance(shift_in_plane(self, &self->programmed, flat),
                      shift_in_plane(self, &given->move.to, flat)) <= SAME_SHIFT)
        return;
    const pose on = path_point(&self->programmed, given, 0.5);
    const vec2 half = vec2_scale(vec2_sub(ends[1], ends[0]), 0.5);
    const vec2 middle = vec2_sub(vec2_add(pose_in_plane(&on, flat), shift_in_plane(self, &on, flat)),
                                 vec2_add(ends[0], half));
    const double sagitta = copysign(1, meant->sweep) * vec2_cross(middle, vec2_unit(half));
    /* Rounding hides the curve of a very flat arc, and any radius near its own gives the same path. */
    const double radius =
        sagitta > post_step(self->post, NUMBER_LENGTH)
            ? hypot(vec2_length(half), (vec2_dot(half, half) - vec2_dot(middle, middle)) / (2 * sagitta))
            : vec2_distance(pose_in_plane(&on, flat), given->move.centre);
    meant->centre = arc_centre_from_radius(ends[0], ends[1], radius, meant->sweep < 0);
    meant->sweep = arc_sweep(ends[0], ends[1], meant->centre, meant->sweep < 0);
}

static void expect_move(expectation *self, const operation *op, const pose *now, move *go)
{
    const pose given = go->to;
    if (pose_knows(&given, self->macros->axes)) {
        vec3_store(corrected(self, pose_tip(&given)), go->to.axis);
        if (op->kind == OP_ARC)
            expect_arc(self, op, now, go);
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
        expect_move(self, op, now, &meant.move);
    }
    if (op->kind == OP_HOLE)
        expect_hole(self, &meant.hole, now);
    if (op_is_move(op) || op->kind == OP_HOLE)
        self->programmed = *op_end(op);
    return meant;
}
