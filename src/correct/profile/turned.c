#include "correct/profile/turned.h"

#include "ir/path.h"
#include "setup/placement.h"
#include "setup/tools/assembly.h"

static const axis_set turning_axes = 1U << AXIS_X | 1U << AXIS_Z;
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
    const recording *path;
    size_t index;     /* of the present move */
    const tool *kind; /* the present tool, if its tip tells its side */
    bool has_nose;
    double nose, side;
    vec2 to_centre; /* of the nose, from the programmed point, along Z and the radius */
} turning;

/* The radius at which a rapid passes a Z; NAN if it does not. */
static double rapid_radius_at(const recording *path, size_t index, double z)
{
    size_t before = index - 1;
    while (before < path->count && path->list[before].kind > OP_ARC &&
           path->list[before].kind != OP_TOOL_CHANGE)
        before--;
    if (path->list[index].kind != OP_RAPID || before >= path->count || path->list[before].kind > OP_ARC)
        return NAN;
    const pose *ends[2] = {&path->list[before].move.to, &path->list[index].move.to};
    const double share = (z - ends[0]->axis[AXIS_Z]) / (ends[1]->axis[AXIS_Z] - ends[0]->axis[AXIS_Z]);
    return share >= 0 && share <= 1 && pose_knows(ends[0], turning_axes) && pose_knows(ends[1], turning_axes)
               ? fabs(ends[0]->axis[AXIS_X] + share * (ends[1]->axis[AXIS_X] - ends[0]->axis[AXIS_X]))
               : (double)NAN;
}

/* A tool that is not described shows its side by where its next rapid passes the cut, or else its last. */
static bool is_in_bore(const turning *self, vec2 cut)
{
    const recording *path = self->path;
    if (self->kind)
        return assembly_is_internal(self->kind);
    for (int sense = 1; sense >= -1; sense -= 2)
        for (size_t i = self->index; i < path->count && path->list[i].kind != OP_TOOL_CHANGE;
             i += (size_t)sense) {
            const double beyond = rapid_radius_at(path, i, cut.x) - cut.y;
            if (fabs(beyond) > same_surface)
                return beyond < 0;
        }
    return false;
}

static void take_tool(turning *self)
{
    const tool *sizes = placement_tool(&self->where);
    const bool is_described = sizes && sizes->shape == SHAPE_TURN && sizes->tip > 0;
    const bool is_compensated = self->where.state.compensation.side != SIDE_NONE;
    self->kind = is_described && sizes->tip < 9 ? sizes : NULL;
    self->has_nose = is_described || is_compensated;
    self->nose = is_described && !is_compensated ? sizes->corner : 0;
    self->to_centre = vec2_scale(tool_tip_direction(is_described ? (int)sizes->tip : 9), -self->nose);
}

/* Of the nose's centre, from one point to another along Z and the radius. */
static void cut_along(const turning *self, vec2 from, vec2 to)
{
    const vec2 way = vec2_sub(to, from);
    if (fabs(way.y) >= steepest * fabs(way.x) || from.y + to.y < same_surface)
        return;
    const double slope = way.y / way.x;
    const vec2 reach = {fmin(from.x, to.x) - self->nose - same_surface,
                        fmax(from.x, to.x) + self->nose + same_surface};
    size_t ends[2] = {0, self->count};
    while (ends[0] < ends[1]) {
        const size_t middle = (ends[0] + ends[1]) / 2;
        *(self->places[middle].z < reach.x ? &ends[0] : &ends[1]) =
            middle + (self->places[middle].z < reach.x);
    }
    for (turned_place *at = self->places + ends[0]; at < self->places + self->count && at->z <= reach.y;
         at++) {
        const bool is_inside =
            is_in_bore(self, (vec2){at->z, from.y + (at->z - from.x) * slope - self->to_centre.y});
        const double sense = is_inside ? 1 : -1;
        const vec2 start = vec2_step(from, vec2_unit((vec2){-slope, 1}), sense * self->nose);
        const double radius = start.y + (at->z - start.x) * slope;
        turned_surface *side = &at->sides[is_inside];
        if (fabs(at->z - start.x - way.x / 2) <= fabs(way.x) / 2 + same_surface &&
            !(sense * (radius - side->radius) < -same_surface))
            *side = (turned_surface){sense * fmax(sense * radius, sense * side->radius), self->side,
                                     self->where.state.tool, !self->has_nose && fabs(slope) > gentle};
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
    turning self = {.places = places, .count = count, .path = path};
    operation room = {0};
    int work_offset = -1;
    for (size_t i = 0; i < 2 * count; i++)
        places[i / 2].sides[i % 2].radius = NAN;
    placement_start(&self.where, context->machine, context->job);
    for (size_t i = 0; i < path->count; placement_apply(&self.where, recording_at(path, i++, &room))) {
        const operation *op = recording_at(path, i, &room);
        const machine_state *state = &self.where.state;
        if ((op->kind != OP_LINE && op->kind != OP_ARC) || op->move.feed.mode == FEED_THREAD ||
            state->is_spared || !pose_knows(&state->position, turning_axes))
            continue;
        if (work_offset >= 0 && state->work_offset != work_offset)
            return diag_refuse(context->diag, op->at,
                               "the work origin changes, and the readings hold for one; correct each set-up "
                               "apart, or use --only");
        work_offset = state->work_offset;
        self.index = i;
        take_tool(&self);
        self.side = copysign(1, state->position.axis[AXIS_X] + op->move.to.axis[AXIS_X]);
        cut(&self, op);
    }
    return true;
}
