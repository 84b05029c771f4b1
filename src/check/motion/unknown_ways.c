/* Judges a move whose start or end the program does not give. If the range of the tool shows where it is
 * after all, the move is tested like any other. Else it is clear only if the whole box round its two ends is.
 * If it is not, a spread of possible ways is tried: an error if all hit, and else a warning. */
#include <stdlib.h>

#include "check/motion/inspection.h"
#include "check/passes.h"

/* The first is for each of two rotary axes that turn together. */
enum { MOST_ANGLE_STEPS = 90, PLACES_TRIED = 5 };
static const double angle_step = 0.25 * DEGREE;
static const obstruction nothing;

typedef struct {
    const operation *op;
    pose from;               /* as the program has it, with the rotary axes filled in */
    axis_values first, last; /* for their angles */
    axis_set unsure;         /* rotary axes that may start anywhere */
    convex start, end;       /* in the coordinates in force */
    tool_range ranges[2];    /* the same in the machine's */
} unknown_way;

static axis_set turning_axes(const unknown_way *way)
{
    axis_set turning = way->unsure;
    for (int axis = AXIS_A; axis < AXIS_COUNT; axis++)
        turning |= fabs(way->last.of[axis] - way->first.of[axis]) > 1e-9 ? axis_bit(axis) : 0;
    return turning;
}

static tool_range range_of(const inspection *self, const convex *shape, const axis_values *angles)
{
    const transform frame = placement_to_machine(&self->where, angles);
    const convex moved = convex_moved(shape, &frame);
    return range_round(&moved, &self->range);
}

static pose pose_at(const inspection *self, pose at, vec3 point, const axis_values *angles)
{
    const transform frame = placement_to_machine(&self->where, angles);
    const transform inverse = transform_inverse(&frame);
    vec3_store(transform_point(&inverse, point), at.axis);
    at.known |= LINEAR_AXES & self->where.machine->axes;
    return at;
}

/* Makes the move one between two places of the machine. Put the placement's position back afterwards. */
static operation pin_down(inspection *self, const unknown_way *way, vec3 start, vec3 end)
{
    operation op;
    op_copy(&op, way->op);
    const pose from = pose_at(self, way->from, start, &way->first);
    op.move.to = pose_at(self, op.move.to, end, &way->last);
    if (op.kind == OP_ARC)
        op.move.centre = vec2_add(op.move.centre, vec2_sub(pose_in_plane(&from, op.move.flat),
                                                           pose_in_plane(&way->from, op.move.flat)));
    self->where.state.position = from;
    return op;
}

/* Its place; or for an axis that is away, the nearest place that it may have. */
static vec3 nearest_place(const tool_range *range)
{
    double point[LINEAR_COUNT];
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        point[axis] = range->greatest[axis] < 0 ? range->greatest[axis] : range->least[axis];
    return vec3_of(point);
}

/* One axis alone that goes home, or comes from there, has only one way. */
static bool is_certain(const unknown_way *way)
{
    const tool_range *ranges = way->ranges;
    const axis_set wide = range_wide(&ranges[0]) | range_wide(&ranges[1]);
    const axis_set adrift =
        (range_wide(&ranges[0]) & ~ranges[0].away) | (range_wide(&ranges[1]) & ~ranges[1].away);
    return !way->unsure &&
           (!wide || (!adrift && !(wide & (wide - 1)) && !turning_axes(way) && way->op->kind != OP_ARC &&
                      range_differs(&ranges[0], &ranges[1]) == wide));
}

static obstruction sweep_at(inspection *self, const unknown_way *way, const axis_values *angles)
{
    convex start = way->start;
    if (way->op->kind == OP_ARC) {
        const move *arc = &way->op->move;
        const double across = 2 * vec2_distance(pose_in_plane(&way->from, arc->flat), arc->centre);
        for (axis_set axes = plane_axes(arc->flat); axes; axes &= axes - 1) {
            const int axis = axis_first(axes);
            start.spans[start.span_count++] = vec3_scale((vec3){axis == 0, axis == 1, axis == 2}, across);
        }
    }
    tool_range box = range_of(self, &start, angles);
    const tool_range end = range_of(self, &way->end, angles);
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        range_set(&box, axis, fmin(box.least[axis], end.least[axis]),
                  fmax(box.greatest[axis], end.greatest[axis]));
    return sweep_range(self, &box, angles);
}

/* Each rotary axis may run ahead of the other, so every pair of their angles is tried. */
static obstruction sweep_all(inspection *self, const unknown_way *way)
{
    const chain_link *rotaries[2];
    const int count = kinematics_rotaries(&self->where.chain, rotaries);
    double least[2] = {0};
    double widths[2] = {0};
    int steps[2] = {0};
    for (int i = 0; i < count && i < 2; i++) {
        const int axis = rotaries[i]->axis;
        const travel *limits = &self->where.machine->travel[axis];
        const bool is_unsure = axis_in(way->unsure, axis);
        least[i] = is_unsure ? fmax(limits->min, -HALF_TURN) : fmin(way->first.of[axis], way->last.of[axis]);
        widths[i] = fmin(is_unsure ? limits->max - least[i] : fabs(way->last.of[axis] - way->first.of[axis]),
                         FULL_TURN);
        steps[i] = (int)fmax(ceil(widths[i] / angle_step - 1e-6), 0);
    }
    for (int i = 0; i < 2; i++)
        steps[i] = steps[!i] > 0 && steps[i] > MOST_ANGLE_STEPS ? MOST_ANGLE_STEPS : steps[i];
    obstruction met = {0};
    axis_values angles = way->last;
    for (int step = 0; step < (steps[0] + 1) * (steps[1] + 1) && !met.struck; step++) {
        const int taken[2] = {step % (steps[0] + 1), step / (steps[0] + 1)};
        for (int i = 0; i < count && i < 2; i++)
            angles.of[rotaries[i]->axis] = least[i] + (steps[i] ? widths[i] * taken[i] / steps[i] : 0);
        met = sweep_at(self, way, &angles);
    }
    return met;
}

/* The ends of a range, the place within it that is nearest to the move's other end, and two between. */
static double place_tried(const tool_range *range, const tool_range *other, int axis, int which)
{
    const double nearest = fmin(fmax((other->least[axis] + other->greatest[axis]) / 2, range->least[axis]),
                                range->greatest[axis]);
    const double end = which < PLACES_TRIED / 2 ? range->least[axis] : range->greatest[axis];
    return nearest + (end - nearest) * abs(which - PLACES_TRIED / 2) / 2;
}

/* Ways from and to the rim of the ranges. Gives what the last hits, if all hit something. */
static obstruction try_ways(inspection *self, const unknown_way *way)
{
    const axis_set wide = range_wide(&way->ranges[0]) | range_wide(&way->ranges[1]);
    const pose position = self->where.state.position;
    obstruction met = {0};
    for (int number = 0; number < PLACES_TRIED * PLACES_TRIED * PLACES_TRIED; number++) {
        double ends[2][LINEAR_COUNT];
        bool is_on_rim = false;
        bool is_repeat = false;
        for (int axis = 0, rest = number; axis < LINEAR_COUNT; axis++, rest /= PLACES_TRIED) {
            const int which = rest % PLACES_TRIED;
            is_repeat |= !axis_in(wide, axis) && which > 0;
            is_on_rim |= axis_in(wide, axis) && which % (PLACES_TRIED - 1) == 0;
            for (int k = 0; k < 2; k++)
                ends[k][axis] = place_tried(&way->ranges[k], &way->ranges[!k], axis, which);
        }
        if (is_repeat || !is_on_rim)
            continue;
        const operation op = pin_down(self, way, vec3_of(ends[0]), vec3_of(ends[1]));
        met = sweep_move(self, &op, self->set->rapid.dog_leg);
        if (met.struck && self->may_dog_leg)
            met = sweep_move(self, &op, true);
        if (!met.struck)
            break;
    }
    self->where.state.position = position;
    return met;
}

static faulty_move sight(const inspection *self, bool is_warning)
{
    return (faulty_move){.kind = FINDING_HOME,
                         .is_warning = is_warning,
                         .number = self->number,
                         .at = self->current.at,
                         .tool = self->where.state.tool};
}

/* Only a check has warnings to show; the check of a corrected path looks for errors alone. */
static bool warns(const inspection *self)
{
    return self->context->purpose == FOR_CHECK;
}

static void doubt_way(const inspection *self, const unknown_way *way, obstruction met)
{
    const faulty_move seen = sight(self, true);
    const axis_set wide[2] = {range_wide(&way->ranges[0]), range_wide(&way->ranges[1])};
    const bool doubts_end = wide[1] & ~wide[0];
    const axis_set axes = way->unsure ? way->unsure : wide[doubts_end];
    char letters[sizeof "X, Y, Z"] = "";
    for (axis_set rest = axes; rest; rest &= rest - 1)
        text_list_add(letters, sizeof letters, (span){&AXIS_LETTERS[axis_first(rest)], 1});
    if (!self->current.is_rapid)
        check_leave_out(self->context, self->current.at, self->number, "moves from an unknown position",
                        LEFT_OUT_CUT);
    else if (warns(self))
        findings_add(self->found, &seen, "the %s may hit %s: only the machine knows where this move %s in %s",
                     met.mover, met.struck, doubts_end ? "ends" : "starts", letters);
}

static void doubt_stand_in(inspection *self, obstruction met)
{
    const faulty_move seen = sight(self, true);
    findings_unchecked(self->found, self->current.at, self->number,
                       "moves of a tool whose size is not known");
    if (warns(self) && check_is_asked(self->context) && !self->lacks_cutter)
        findings_add(self->found, &seen, "this comes near %s with a tool whose size is not known",
                     met.struck);
    self->doubts_stand_in = true;
}

/* True if the tool hits something at the move's end, which is then reported as for any move. */
static bool ends_in_collision(inspection *self, const unknown_way *way)
{
    if (range_wide(&way->ranges[1]))
        return false;
    const pose position = self->where.state.position;
    const vec3 end = vec3_of(way->ranges[1].least);
    const operation op = pin_down(self, way, end, end);
    self->where.state.position = op.move.to;
    const bool hits = sweep_move(self, &op, false).struck;
    inspection_stand(self, &op.move.to);
    self->where.state.position = position;
    return hits;
}

static void judge(inspection *self, const unknown_way *way)
{
    const tool_range *ranges = way->ranges;
    const bool stays_away = ranges[0].away & ranges[1].away & range_wide(&ranges[0]);
    if (self->has_cutter && !stays_away && is_certain(way)) {
        const pose position = self->where.state.position;
        const operation op = pin_down(self, way, nearest_place(&ranges[0]), nearest_place(&ranges[1]));
        self->is_measured = op_cuts(way->op) && !range_wide(&ranges[1]);
        inspection_trace(self, &op);
        self->is_measured = false;
        self->where.state.position = position;
        return;
    }
    if (turning_axes(way))
        body_check_turn(&self->bodies, &self->current, &way->first, &way->last);
    if (stays_away || (!self->has_cutter && (self->doubts_stand_in || !self->current.is_rapid)))
        return;
    const obstruction near = sweep_all(self, way);
    if (!self->has_cutter) {
        if (near.struck)
            doubt_stand_in(self, near);
        return;
    }
    const bool ends_badly = ends_in_collision(self, way);
    if (!near.struck || (ends_badly && self->current.is_rapid))
        return;
    const obstruction met =
        way->unsure || way->op->kind == OP_ARC || ends_badly ? nothing : try_ways(self, way);
    const faulty_move seen = sight(self, false);
    if (met.struck)
        findings_add(self->found, &seen, "whichever way the machine takes here, the %s hits %s", met.mover,
                     met.struck);
    else
        doubt_way(self, way, near);
}

/* Sets the axes that a pose knows. */
static void narrow(convex *shape, const pose *at)
{
    for (int i = 0; i <= shape->span_count; i++) {
        vec3 *vector = i == 0 ? shape->corners : &shape->spans[i - 1];
        double values[LINEAR_COUNT];
        vec3_store(*vector, values);
        for (axis_set axes = at->known & LINEAR_AXES; axes; axes &= axes - 1)
            values[axis_first(axes)] = i == 0 ? at->axis[axis_first(axes)] : 0;
        *vector = vec3_of(values);
    }
}

static unknown_way way_of(const inspection *self, const operation *op)
{
    const placement *where = &self->where;
    unknown_way way = {.op = op, .from = placement_from(where, &op->move.to)};
    way.first = placement_values(where, &way.from);
    way.last = placement_values(where, &op->move.to);
    way.unsure = inspection_unsure_angles(self, op);
    return way;
}

void unknown_way_follow(inspection *self, const operation *op)
{
    unknown_way way = way_of(self, op);
    const pose *to = &op->move.to;
    const transform frame = placement_to_machine(&self->where, &way.first);
    const transform inverse = transform_inverse(&frame);
    if (inspection_is_lathe(self) && axis_in(to->known & self->range.away, AXIS_X))
        self->is_below_centre = to->axis[AXIS_X] < -RANGE_BEYOND_CENTRE;
    home_settle(self, &self->range);
    const convex box = range_shape(&self->range);
    way.start = convex_moved(&box, &inverse);
    narrow(&way.start, &way.from);
    way.end = way.start;
    way.end.corners[0] = vec3_add(way.end.corners[0], vec3_sub(pose_tip(to), pose_tip(&way.from)));
    narrow(&way.end, to);
    way.ranges[0] = range_of(self, &way.start, &way.first);
    way.ranges[1] = range_of(self, &way.end, &way.last);
    judge(self, &way);
    self->range = way.ranges[1];
}

/* An axis that rolls over goes the short way. One of which that is not known is taken the long way. */
static void turn_short_way(const inspection *self, operation *op, const pose *from)
{
    const machine *mill = self->where.machine;
    for (axis_set axes = mill->rolls_over; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        op->move.to.axis[axis] =
            from->axis[axis] + remainder(op->move.to.axis[axis] - from->axis[axis], FULL_TURN);
    }
}

void unknown_way_go(inspection *self, const tool_range *to, const place *angles, const char *cause)
{
    placement *where = &self->where;
    const machine_state state = where->state;
    const vec3 shift = where->shift;
    pose *from = &where->state.position;
    where->state.tcp = false;
    where->state.tilt = (tilted_plane){.frame = transform_none()};
    where->shift = (vec3){0};
    *from = (pose){0};
    for (axis_set axes = where->machine->axes & ROTARY_AXES; axes; axes &= axes - 1)
        pose_set(from, axis_first(axes), where->angles.of[axis_first(axes)],
                 axis_in(where->has_angles | angles->axes, axis_first(axes)));
    operation op = {.kind = OP_RAPID, .at = self->current.at, .move.to = *from};
    for (axis_set axes = angles->axes & ROTARY_AXES; axes; axes &= axes - 1)
        op.move.to.axis[axis_first(axes)] = angles->value[axis_first(axes)];
    turn_short_way(self, &op, from);

    unknown_way way = way_of(self, &op);
    way.ranges[0] = self->range;
    way.ranges[1] = *to;
    for (int i = 0; i < 2; i++)
        home_settle(self, &way.ranges[i]);
    /* Home is never lower than the tool has been. */
    for (axis_set axes = way.ranges[1].away & range_wide(&way.ranges[1]) & ~range_wide(&way.ranges[0]); axes;
         axes &= axes - 1)
        if (way.ranges[1].least[axis_first(axes)] > 0)
            way.ranges[1].least[axis_first(axes)] =
                fmax(way.ranges[1].least[axis_first(axes)], way.ranges[0].least[axis_first(axes)]);
    way.start = range_shape(&way.ranges[0]);
    way.end = range_shape(&way.ranges[1]);
    self->current.cause = cause;
    judge(self, &way);
    self->range = way.ranges[1];
    where->state = state;
    where->shift = shift;
}

bool unknown_way_stand(inspection *self, const tool_range *range)
{
    const faulty_move seen = sight(self, true);
    const obstruction met =
        (range->away & range_wide(range)) ? nothing : sweep_range(self, range, &self->where.angles);
    if (met.struck && warns(self))
        collisions_run(&self->legs);
    if (met.struck && warns(self) && !findings_has_line(self->found, self->current.at, true))
        findings_add(self->found, &seen,
                     "the turret indexes so near that the new tool may hit %s; retract farther, or give the "
                     "tools' length and length-x",
                     met.struck);
    return !met.struck;
}
