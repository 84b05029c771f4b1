/* Where a reference return (G28, G30) or a move in machine coordinates (G53) takes the tool against the work.
 * Home lies up a mill's Z, and out along a lathe's X and Z. Where it lies in a mill's X and Y is not known.
 */
#include "check/motion/inspection.h"
#include "emit/post.h"

/* In mm, for a tool that gives none. */
static const double longest_stickout = 100;

static axis_set outward_axes(const inspection *self)
{
    return inspection_is_lathe(self) ? plane_axes(PLANE_ZX) : axis_bit(AXIS_Z);
}

static void take_bounds(const mesh *shape, vec3 shift, vec3 *least, vec3 *greatest)
{
    if (shape->count == 0)
        return;
    *least = vec3_least(*least, vec3_add(vec3_of_floats(shape->nodes->least), shift));
    *greatest = vec3_most(*greatest, vec3_add(vec3_of_floats(shape->nodes->greatest), shift));
}

/* From which on the tool is clear of all that stands on the machine, however the rotary axes turn. */
static double clear_level(const inspection *self, int axis)
{
    const kinematic_chain *chain = &self->where.chain;
    const machine_bodies *bodies = &self->scene->bodies;
    const bool is_lathe = inspection_is_lathe(self);
    vec3 least = self->found->stock.least;
    vec3 greatest = self->found->stock.greatest;
    take_bounds(&self->scene->part.surface, (vec3){0}, &least, &greatest);
    take_bounds(&self->scene->fixtures.surface, (vec3){0}, &least, &greatest);
    for (size_t i = 0; i < bodies->count && !is_lathe; i++)
        if (!bodies->list[i].slides)
            take_bounds(&bodies->list[i].surface, chain->table_centre, &least, &greatest);
    /* A lathe's tool, or one in a tilted head, may reach farther than its tip. */
    double beyond = 1;
    for (tool_piece piece = 0; piece < PIECE_COUNT && (is_lathe || kinematics_has_head(chain)); piece++)
        if (self->legs.cutter.has[piece])
            beyond =
                fmax(beyond, self->legs.cutter.pieces[piece].widest + self->legs.cutter.pieces[piece].round +
                                 fmax(-self->legs.cutter.pieces[piece].lowest, 0) + 1);
    const vec3 centre = vec3_scale(chain->table_centre, !is_lathe);
    const vec3 reach = vec3_most(vec3_sub(greatest, centre), vec3_sub(centre, least));
    if (axis == AXIS_X)
        return hypot(reach.x, reach.y) + beyond;
    if (chain->count == 0 || chain->links[0].axis < LINEAR_COUNT)
        return greatest.z + beyond;
    return centre.z + vec3_length(reach) + beyond +
           2 * (vec3_length(chain->links[0].through) + vec3_length(chain->links[1].through));
}

/* How far the tip is from the point that the machine's coordinates give. False where that is not known. */
static bool find_length(const inspection *self, int axis, double *length)
{
    vec3 gauge = {0};
    const bool is_given = self->has_cutter && assembly_gauge(&self->legs.cutter.sizes, &gauge);
    *length = axis == AXIS_Z ? gauge.z : axis == AXIS_X ? gauge.x : 0;
    if (!axis_in(outward_axes(self), axis))
        return true;
    if (self->lengths == LENGTHS_NOT_USED || self->lengths == LENGTHS_BY_VALUE) {
        *length = axis == AXIS_Z && self->lengths == LENGTHS_BY_VALUE ? self->length_value : 0;
        return true;
    }
    return is_given;
}

/* In machine coordinates. A work origin at home, as where the length offsets hold the whole distance, says
 * nothing of where the work is. */
static bool find_origin(const inspection *self, int axis, double *value)
{
    const placement *where = &self->where;
    const int offset = where->state.work_offset;
    const work_origin *own =
        where->part_offset ? &where->part_origin : &where->origins[offset < PLACED_OFFSETS ? offset : 0];
    *value = own->axis[axis];
    return axis_in(own->known, axis) && (!axis_in(outward_axes(self), axis) || inspection_is_lathe(self) ||
                                         *value < settings_retract_level(self->set, axis));
}

void home_settle(const inspection *self, tool_range *range)
{
    for (axis_set axes = range->away; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        const double level = clear_level(self, axis);
        const bool is_negative = axis == AXIS_X && self->is_below_centre;
        double zero = 0;
        double length = 0;
        range->least[axis] = is_negative ? -level - RANGE_FAR : level;
        range->greatest[axis] = range->least[axis] + RANGE_FAR;
        if (axis_in(range->at_home, axis) && find_origin(self, axis, &zero) &&
            find_length(self, axis, &length))
            range->least[axis] = range->greatest[axis] = self->set->machine.home.axis[axis] - zero - length;
    }
}

void home_send(const inspection *self, tool_range *range, axis_set axes, bool is_first)
{
    const settings *set = self->set;
    const bool is_known =
        is_first && (settings_is_given(set, "machine.home") ||
                     (!inspection_is_lathe(self) && (set->machine.retracts_by_position ||
                                                     !post_has_event(self->context->post, EVENT_HOME))));
    for (axes &= LINEAR_AXES & self->where.machine->axes; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        double zero = 0;
        if (is_known && find_origin(self, axis, &zero))
            range_set(range, axis, set->machine.home.axis[axis] - zero, set->machine.home.axis[axis] - zero);
        else
            range_set(range, axis, -RANGE_FAR, RANGE_FAR);
        range->away |= axis_bit(axis) & outward_axes(self);
        range->at_home |= is_known ? axis_bit(axis) & range->away : 0;
    }
}

void home_start(inspection *self)
{
    self->range = (tool_range){0};
    home_send(self, &self->range, LINEAR_AXES, false);
}

static void send_to_position(const inspection *self, tool_range *range, const operation *op, int axis)
{
    const double value = op->place.value[axis];
    const double stickout = self->has_cutter ? self->legs.cutter.sizes.stickout : 0;
    double zero = 0;
    double length = 0;
    /* A builder's code may count from another zero. */
    const bool is_placed = find_origin(self, axis, &zero) && !op->is_implied;
    const bool has_length = op->place.at_tip || find_length(self, axis, &length);
    if (is_placed && has_length)
        range_set(range, axis, value - zero - length, value - zero - length);
    else if (axis_in(outward_axes(self), axis) && value >= settings_retract_level(self->set, axis))
        home_send(self, range, axis_bit(axis), false);
    else if (is_placed)
        range_set(range, axis,
                  value - zero - USUAL_HOLDER_LENGTH - (stickout > 0 ? stickout : longest_stickout),
                  value - zero - (axis == AXIS_Z && !inspection_is_lathe(self) ? stickout : 0));
    else
        range_set(range, axis, -RANGE_FAR, RANGE_FAR);
}

void home_follow(inspection *self, const operation *op)
{
    const bool is_return = op->kind == OP_REFERENCE_RETURN;
    const int point = op->place.number != 1;
    tool_range to = self->range;
    for (axis_set axes = op->place.axes & LINEAR_AXES & self->where.machine->axes; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        const tool_range *stored = &self->stored[point];
        if (!is_return)
            send_to_position(self, &to, op, axis);
        else if (self->is_stored[point] && !axis_in(stored->away, axis))
            range_set(&to, axis, stored->least[axis], stored->greatest[axis]);
        else
            home_send(self, &to, axis_bit(axis), point == 0);
    }
    self->current.is_rapid = op->place.feed.mode == FEED_NONE;
    unknown_way_go(self, &to, &op->place, op->place.is_added ? "in the retract that the post adds, " : NULL);
}
