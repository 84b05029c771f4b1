#include "read/core/work_coordinates.h"

#include "ir/reframe.h"
#include "read/core/core.h"

/* Says where the tool is in the program's coordinates, as far as that can be told. */
static void look_back(core *self)
{
    const pose *work = &self->frame.work.position;
    transform inverse = transform_inverse(&self->frame.whole);
    double tip[LINEAR_COUNT];
    vec3_store(transform_point(&inverse, pose_tip(work)), tip);
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        bool known = pose_knows(work, reframe_sources(&inverse, axis));
        pose_set(&self->state.position, axis, known ? tip[axis] : 0, known);
    }
    if (work->by_vector)
        pose_set_tool_axis(&self->state.position, transform_direction(&inverse, pose_tool_axis(work)));
}

typedef struct {
    sink in;
    core *interpreter;
} outlet;

static void hand_on(core *self, const operation *op)
{
    axis_set lost = state_apply(&self->frame.work, op);
    sink_put(self->how.out, op);
    if (lost && self->frame.is_set)
        look_back(self);
}

static void put(sink *in, const operation *op)
{
    hand_on(((outlet *)in)->interpreter, op);
}

void work_coordinates_put(core *self, const pose *from, const operation *op)
{
    if (!self->frame.is_set) {
        hand_on(self, op);
        return;
    }
    outlet out = {{put}, self};
    const reframing way = {&self->frame.whole, &self->frame.work.position, &out.in,
                           self->diag,         self->set->tolerance,       true};
    core_repeat(self, (uint64_t)reframe_put(&way, from, op));
}

bool work_coordinates_update(core *self)
{
    frame_state *frame = &self->frame;
    transform whole = transform_join(frame->folded, frame->programmed);
    if (transform_equal(&whole, &frame->whole))
        return true;
    double volume =
        fabs(vec3_dot(transform_column(&whole, AXIS_X),
                      vec3_cross(transform_column(&whole, AXIS_Y), transform_column(&whole, AXIS_Z))));
    double size = vec3_length(transform_column(&whole, AXIS_X)) +
                  vec3_length(transform_column(&whole, AXIS_Y)) +
                  vec3_length(transform_column(&whole, AXIS_Z));
    if (!(volume > 1e-12 && size < 1e4 && vec3_length(vec3_of(whole.shift)) < FARTHEST_MM)) {
        self->ended = true;
        return diag_error(self->diag, self->at, "this scale or shift is zero, or absurdly small or large");
    }
    bool was_framed = frame->is_set;
    pose before = self->state.position;
    frame->whole = whole;
    frame->is_set = !transform_is_none(&whole);
    self->corners.has_last = false;
    look_back(self);
    if (was_framed && !frame->is_set)
        self->state.position = frame->work.position;
    self->lost |= pose_moved(&before, &self->state.position);
    return true;
}
