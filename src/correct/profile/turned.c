#include "correct/profile/turned.h"

#include "ir/path.h"
#include "setup/placement.h"
#include "setup/tools/assembly.h"

/* In mm. */
static const double chord_error = 1e-4;
static const double same_surface = 1e-3;
/* Of the radius for each mm of Z: a cut that is steeper makes a face, and on a gentler one the nose hardly
 * matters. */
static const double steepest = 3;
static const double gentle = 0.003;

typedef struct {
    turned_place *places;
    size_t count;
    placement where;
    bool is_in_bore, has_nose;
    double nose, side;
    vec2 to_centre; /* of the nose, from the programmed point, along Z and the radius */
} turning;

/* A tool that is not described shows its side by the way that it leaves the cut before it goes back. */
static bool retracts_inward(const recording *path, size_t index)
{
    const pose *last = &path->list[index].move.to;
    double radius = fabs(last->axis[AXIS_X]);
    while (++index < path->count && path->list[index].kind != OP_TOOL_CHANGE) {
        if (path->list[index].kind > OP_ARC)
            continue;
        const pose *to = &path->list[index].move.to;
        const double along = fabs(to->axis[AXIS_Z] - last->axis[AXIS_Z]);
        const double across = fabs(to->axis[AXIS_X]) - fabs(last->axis[AXIS_X]);
        if (path->list[index].kind == OP_RAPID && fabs(fabs(to->axis[AXIS_X]) - radius) > same_surface)
            return fabs(to->axis[AXIS_X]) < radius;
        radius =
            path->list[index].kind != OP_RAPID && fabs(across) < along / 2 ? fabs(to->axis[AXIS_X]) : radius;
        last = to;
    }
    return false;
}

static void take_tool(turning *self, const recording *path, size_t index)
{
    const tool *sizes = placement_tool(&self->where);
    const bool is_described = sizes && sizes->shape == SHAPE_TURN && sizes->tip > 0;
    const bool is_compensated = self->where.state.compensation.side != SIDE_NONE;
    self->is_in_bore =
        is_described && sizes->tip < 9 ? assembly_is_internal(sizes) : retracts_inward(path, index);
    self->has_nose = is_described || is_compensated;
    self->nose = is_described && !is_compensated ? sizes->corner : 0;
    self->to_centre = vec2_scale(tool_tip_direction(is_described ? (int)sizes->tip : 9), -self->nose);
}

/* Of the nose's centre, from one point to another along Z and the radius. */
static void cut_along(const turning *self, vec2 from, vec2 to)
{
    const vec2 way = vec2_sub(to, from);
    const double sense = self->is_in_bore ? 1 : -1;
    if (fabs(way.y) >= steepest * fabs(way.x) || from.y + to.y < same_surface)
        return;
    const vec2 offset =
        vec2_scale(vec2_left(vec2_unit(way)), way.x > 0 ? sense * self->nose : -sense * self->nose);
    const double least = fmin(from.x, to.x) + offset.x - same_surface;
    size_t ends[2] = {0, self->count};
    while (ends[0] < ends[1]) {
        const size_t middle = (ends[0] + ends[1]) / 2;
        *(self->places[middle].z < least ? &ends[0] : &ends[1]) = middle + (self->places[middle].z < least);
    }
    for (turned_place *at = self->places + ends[0];
         at < self->places + self->count && at->z <= least + fabs(way.x) + 2 * same_surface; at++) {
        turned_surface *side = &at->sides[self->is_in_bore];
        const double radius = from.y + offset.y + (at->z - from.x - offset.x) * way.y / way.x;
        if (!(sense * (radius - side->radius) < -same_surface))
            *side = (turned_surface){sense * fmax(sense * radius, sense * side->radius), self->side,
                                     self->where.state.tool,
                                     !self->has_nose && fabs(way.y) > gentle * fabs(way.x)};
    }
}

static vec2 centre_at(const turning *self, const pose *at)
{
    return vec2_add((vec2){at->axis[AXIS_Z], fabs(at->axis[AXIS_X])}, self->to_centre);
}

static void cut(const turning *self, const operation *op)
{
    const pose *from = &self->where.state.position;
    const int count = op->kind == OP_ARC ? (int)fmin(path_chords(from, op, chord_error), 1e5) : 1;
    vec2 last = centre_at(self, from);
    for (int i = 1; i <= count; i++) {
        const pose at = path_pose(from, op, (double)i / count);
        cut_along(self, last, centre_at(self, &at));
        last = centre_at(self, &at);
    }
}

bool turned_find(turned_place *places, size_t count, const pass_context *context, const recording *path)
{
    const axis_set needed = axis_bit(AXIS_X) | axis_bit(AXIS_Z);
    turning self = {.places = places, .count = count};
    operation room = {0};
    int work_offset = -1;
    bool starts_pass = true;
    for (size_t i = 0; i < 2 * count; i++)
        places[i / 2].sides[i % 2].radius = NAN;
    placement_start(&self.where, context->machine, context->job);
    for (size_t i = 0; i < path->count; placement_apply(&self.where, recording_at(path, i++, &room))) {
        const operation *op = recording_at(path, i, &room);
        const machine_state *state = &self.where.state;
        starts_pass |= op->kind == OP_RAPID || op->kind == OP_TOOL_CHANGE || op->kind == OP_COMPENSATION;
        if ((op->kind != OP_LINE && op->kind != OP_ARC) || op->move.feed.mode == FEED_THREAD ||
            state->is_spared || !pose_knows(&state->position, needed))
            continue;
        if (work_offset >= 0 && state->work_offset != work_offset)
            return diag_refuse(context->diag, op->at,
                               "the work origin changes, and the readings hold for one; correct each set-up "
                               "apart, or use --only");
        work_offset = state->work_offset;
        if (starts_pass)
            take_tool(&self, path, i);
        starts_pass = false;
        self.side = copysign(1, state->position.axis[AXIS_X] + op->move.to.axis[AXIS_X]);
        cut(&self, op);
    }
    return true;
}
