/* The motion of a tool change. A mill lifts Z to home, and may leave X and Y anywhere. A lathe's turret
 * indexes where it stands: the old tool swings outward, and the new one comes in with its own lengths. */
#include "check/motion/inspection.h"

static const place no_angles;

static void retract(inspection *self, axis_set axes, const char *cause)
{
    tool_range to = self->range;
    home_send(self, &to, axes, true);
    unknown_way_go(self, &to, &no_angles, cause);
}

static void change_on_mill(inspection *self)
{
    retract(self, axis_bit(AXIS_Z), "in the retract for the tool change, ");
    home_send(self, &self->range, plane_axes(PLANE_XY), false);
}

/* In the plane of the tool, a swing about the turret's axis is a move outward in X. */
static void swing_out(inspection *self)
{
    const tool_range here = self->range;
    tool_range out = here;
    home_send(self, &out, axis_bit(AXIS_X), false);
    unknown_way_go(self, &out, &no_angles, "as the turret indexes, ");
    self->range = here;
}

/* The program may run on its own control as it stands, without the retracts of the post. */
static void index_turret(inspection *self, const operation *op)
{
    if (self->set->tool.retracts && !self->context->is_as_written) {
        retract(self, axis_bit(AXIS_X), "in the retract that the post adds, ");
        retract(self, axis_bit(AXIS_Z), "in the retract that the post adds, ");
        return;
    }
    self->found->lacks_retracts |= self->set->tool.retracts && self->range.away != plane_axes(PLANE_ZX);
    if (op->number == self->where.state.tool && op->number != NAMED_TOOL)
        return;
    swing_out(self);
    self->index_at = op->at;
    self->indexed_from = self->legs.cutter.sizes;
}

void tool_change_follow(inspection *self, const operation *op)
{
    if (inspection_is_lathe(self))
        index_turret(self, op);
    else
        change_on_mill(self);
}

/* How far a drill or a boring bar stands out toward the chuck. */
static double axial_stickout(const tool *sizes)
{
    return sizes->shape != SHAPE_TURN || assembly_is_internal(sizes) ? sizes->stickout : 0;
}

void tool_change_finish(inspection *self)
{
    const tool *sizes = &self->legs.cutter.sizes;
    tool_range *range = &self->range;
    vec3 before;
    vec3 now;
    const bool has_lengths = assembly_gauge(&self->indexed_from, &before) && assembly_gauge(sizes, &now);
    const double spread = has_lengths ? 0 : self->set->check.tool_spread;
    const vec3 shift = has_lengths ? vec3_sub(before, now) : (vec3){0};
    const double longer = has_lengths ? 0 : axial_stickout(sizes) - axial_stickout(&self->indexed_from);
    self->current = (batch_leg){.at = self->index_at, .number = ++self->number, .is_rapid = true};
    self->index_at.line = 0;
    if (!axis_in(range->away, AXIS_X))
        range_set(range, AXIS_X, range->least[AXIS_X] + shift.x - spread,
                  range->greatest[AXIS_X] + shift.x + spread);
    if (!axis_in(range->away, AXIS_Z))
        range_set(range, AXIS_Z, range->least[AXIS_Z] + shift.z - fmax(spread, longer),
                  range->greatest[AXIS_Z] + shift.z + fmax(spread, -longer));
    if (has_lengths) {
        swing_out(self);
        return;
    }
    tool_range swing = *range;
    home_settle(self, &swing);
    *(self->is_below_centre ? &swing.least[AXIS_X] : &swing.greatest[AXIS_X]) +=
        self->is_below_centre ? -RANGE_FAR : RANGE_FAR;
    /* One finding is enough for an index that is too near. */
    if (!unknown_way_stand(self, &swing))
        home_start(self);
}
