#include "read/core/moves.h"

#include "geom/arc.h"
#include "ir/path.h"
#include "read/core/frames.h"

/* The length that F counts for each degree, in its own unit. */
static double length_of_degree(const core *self)
{
    const double diameter = self->set->input.rotary_diameter;
    if (core_fact(self, FACT_ROTARY_FEED_AT_DIAMETER) == NEVER || self->how.output.keeps_feeds)
        return 1;
    if (self->how.exact)
        diag_error(self->diag, self->at,
                   "its feed for a rotary axis depends on a diameter in the control's settings");
    else if (diameter == 0)
        diag_warn_once(self->diag, self->at,
                       "a Haas counts this feed at the diameter of its Setting 34 or 79; it is read as "
                       "degrees a minute unless you give that, as in --set input.rotary-diameter=50");
    return diameter > 0 ? diameter / 2 * DEGREE / self->feed_unit : 1;
}

/* Where rotary axes turn, F is not simply the speed of the tip. */
static void allow_for_turning(const core *self, operation *op)
{
    const pose *from = &self->state.position;
    move *go = &op->move;
    axis_set moved = pose_moved(from, &go->to);
    if (!(moved & ROTARY_AXES) || go->to.by_vector || go->feed.mode != FEED_PER_MINUTE)
        return;
    const bool counts_degrees = core_fact(self, FACT_FEED_COUNTS_DEGREES) == ALWAYS ||
                                core_fact(self, FACT_ROTARY_FEED_AT_DIAMETER) == ALWAYS;
    if (!(moved & LINEAR_AXES) && op->kind == OP_LINE) {
        double typed = self->feed * (core_has(self, FEEDS_IN_TENTHS) && self->units == UNITS_INCH ? 10 : 1);
        go->feed = (feed_rate){typed * DEGREE / (self->state.tcp ? 1 : length_of_degree(self)), FEED_ANGULAR};
    } else if (counts_degrees && !self->how.output.keeps_feeds && !self->state.tcp &&
               go->to.known == from->known) {
        double length = path_length(from, op) / self->feed_unit;
        double turn = path_turn(from, &go->to) / DEGREE * length_of_degree(self);
        go->feed = (feed_rate){self->feed / hypot(length, turn), FEED_INVERSE_TIME};
    }
}

double core_rotary_target(const core *self, int axis, double typed)
{
    const pose *at = &self->state.position;
    if (!axis_in(self->how.rolls_over & at->known, axis))
        return typed;
    return at->axis[axis] + remainder(typed - at->axis[axis], FULL_TURN);
}

/* A cut to an absolute angle more than half a turn away goes either way round, by the machine. */
static void doubt_long_steps(const core *self, const pose *to)
{
    const pose *from = &self->state.position;
    if (self->facts.of[FACT_ROTARY_ROLLS_OVER] == NEVER || (self->how.exact && self->how.output.is_own))
        return;
    for (axis_set axes = self->how.may_roll_over & to->stated & from->known; axes; axes &= axes - 1) {
        int axis = axis_first(axes);
        double turn = to->axis[axis] - from->axis[axis];
        if (fabs(turn) <= HALF_TURN + 1e-9)
            continue;
        if (self->how.exact)
            diag_error(self->diag, self->at, "an axis that rolls over would take the short way there");
        else
            diag_warn(self->diag, self->at,
                      "%c is read as turning by %g degrees in this cut, and on an axis that rolls over it "
                      "turns by %g; say which with --set input.rolls-over=off or on",
                      AXIS_LETTERS[axis], turn / DEGREE, remainder(turn, FULL_TURN) / DEGREE + 0.0);
    }
}

bool core_move(core *self, operation *op)
{
    const double *to = op->move.to.axis;
    if (!(fabs(to[AXIS_X]) <= FARTHEST_MM && fabs(to[AXIS_Y]) <= FARTHEST_MM &&
          fabs(to[AXIS_Z]) <= FARTHEST_MM))
        return diag_error(self->diag, self->at, "this move ends more than a kilometre from the origin");
    if (op->kind == OP_RAPID) {
        op->move.feed = (feed_rate){0, FEED_NONE};
    } else {
        if (!core_feed(self, &op->move.feed))
            return false;
        const double *from = self->state.position.axis;
        if (op->move.to.known & ROTARY_AXES || to[AXIS_A] != from[AXIS_A] || to[AXIS_B] != from[AXIS_B] ||
            to[AXIS_C] != from[AXIS_C]) {
            allow_for_turning(self, op);
            doubt_long_steps(self, &op->move.to);
        }
    }
    if (self->held_side != SIDE_NONE && self->state.compensation.side == SIDE_NONE &&
        pose_moved(&self->state.position, &op->move.to) & plane_axes(self->flat))
        self->held_side = SIDE_NONE;
    self->heading.needs_caller |= self->state.tool == LOADED_TOOL;
    self->has_acted = true;
    core_send(self, op);
    return true;
}

/* Only the members that a straight move has are filled in: this is the path that millions of moves take. */
static bool send_straight(core *self, op_kind kind, const pose *to)
{
    operation op;
    op.kind = kind;
    op.move.to = *to;
    return core_move(self, &op);
}

bool core_rapid(core *self, const pose *to)
{
    return send_straight(self, OP_RAPID, to);
}

bool core_rapid_axis(core *self, int axis, double value, bool known)
{
    pose to = self->state.position;
    pose_set(&to, axis, value, known);
    return !pose_moved(&self->state.position, &to) || core_rapid(self, &to);
}

bool core_line(core *self, const pose *to)
{
    return send_straight(self, OP_LINE, to);
}

static bool arc_start_is_known(core *self, const pose *to)
{
    axis_set gained = to->known & ~self->state.position.known;
    return !gained ||
           diag_refuse(self->diag, self->at,
                       "this arc starts from an unknown position: %c has not been given since the start, or "
                       "since a tool change, a reference return (G28) or a change of offset",
                       AXIS_LETTERS[axis_first(gained)]);
}

bool core_arc_by_sweep(core *self, const pose *to, vec2 centre, double sweep)
{
    if (!arc_start_is_known(self, to))
        return false;
    const dialect *language = self->how.language;
    vec2 start = pose_in_plane(&self->state.position, self->flat);
    vec2 end = pose_in_plane(to, self->flat);
    double first = vec2_distance(start, centre);
    double last = vec2_distance(end, centre);
    double error = fabs(first - last);
    double unit = unit_in_mm(self->units);
    if (fmin(first, last) < SAME_POINT)
        return diag_error(self->diag, self->at, "this arc has no radius: its centre is one of its ends");
    if (!(first <= FARTHEST_MM * 100))
        return diag_error(self->diag, self->at, "this arc's centre is more than 100 km away");
    bool fits_reversed = fabs(vec2_distance(end, vec2_step(start, vec2_sub(start, centre), 1)) - first) <
                         language->radius_error.least;
    if (error > language->radius_error.most ||
        (error > language->radius_error.least && error > language->radius_error.share * first))
        return diag_error(
            self->diag, self->at,
            "this arc cannot reach its end: the start is %.4f from the centre and the end %.4f%s",
            first / unit, last / unit, fits_reversed ? "; the centre words seem to have the wrong sign" : "");

    if (self->how.exact && self->flat != PLANE_XY && self->state.compensation.side != SIDE_NONE &&
        core_fact(self, FACT_COMPENSATED_ARCS_IN_XY) == ALWAYS)
        return diag_error(self->diag, self->at, "it compensates arcs only in the XY plane");
    if (fabs(sweep) > FULL_TURN * (MOST_ARC_TURNS + 1))
        return diag_error(self->diag, self->at, "this arc makes more than %d turns", MOST_ARC_TURNS);
    operation op = {.kind = OP_ARC,
                    .move = {.to = *to, .centre = centre, .sweep = sweep, .flat = self->flat}};
    return core_repeat(self, (uint64_t)(fabs(sweep) / FULL_TURN)) && core_move(self, &op);
}

bool core_arc(core *self, const pose *to, vec2 centre, bool clockwise, int turns)
{
    double sweep = arc_sweep(pose_in_plane(&self->state.position, self->flat), pose_in_plane(to, self->flat),
                             centre, clockwise);
    if (fabs(sweep) < self->how.language->least_sweep)
        turns++;
    return core_arc_by_sweep(self, to, centre, sweep + copysign(FULL_TURN * (turns - 1), sweep));
}

bool core_arc_by_radius(core *self, const pose *to, double radius, bool clockwise, int turns)
{
    if (!arc_start_is_known(self, to))
        return false;
    vec2 start = pose_in_plane(&self->state.position, self->flat);
    vec2 end = pose_in_plane(to, self->flat);
    double chord = vec2_distance(start, end);
    double unit = unit_in_mm(self->units);
    if (chord < SAME_POINT)
        return diag_error(self->diag, self->at,
                          "an arc that ends where it starts needs its centre: a radius does not place it");
    if (chord / 2 > fabs(radius) + self->how.language->radius_slack + SAME_POINT)
        return diag_error(self->diag, self->at,
                          "this arc cannot reach its end: the ends are %.3f apart and R is %.3f",
                          chord / unit, radius / unit);
    return core_arc(self, to, arc_centre_from_radius(start, end, radius, clockwise), clockwise, turns);
}

bool core_arc_in_space(core *self, const pose *to, vec3 centre, vec3 normal, int turns)
{
    const plane before = self->flat;
    double axis[LINEAR_COUNT];
    pose middle = {0};
    vec3_store(vec3_unit(normal), axis);
    vec3_store(centre, middle.axis);
    for (plane flat = PLANE_XY; flat < PLANE_COUNT; flat++)
        if (hypot(axis[plane_first(flat)], axis[plane_second(flat)]) < 1e-6) {
            self->flat = flat;
            bool sound =
                core_arc(self, to, pose_in_plane(&middle, flat), axis[plane_normal(flat)] < 0, turns);
            self->flat = before;
            return sound;
        }
    if (!arc_start_is_known(self, to) || !pose_knows(to, LINEAR_AXES))
        return pose_knows(to, LINEAR_AXES)
                   ? false
                   : diag_refuse(self->diag, self->at, "an arc in space needs all of X, Y and Z to be known");
    /* In a frame of its own it is an ordinary arc, which the frame then turns into lines. */
    const transform outer = self->frame.programmed;
    transform own = transform_join(transform_shift(centre), transform_facing(normal));
    transform inverse = transform_inverse(&own);
    pose end = *to;
    vec3_store(transform_point(&inverse, pose_tip(to)), end.axis);
    if (end.by_vector)
        pose_set_tool_axis(&end, transform_direction(&inverse, pose_tool_axis(to)));
    self->flat = PLANE_XY;
    bool sound =
        frame_set(self, transform_join(outer, own)) && core_arc(self, &end, (vec2){0, 0}, false, turns);
    self->flat = before;
    return frame_set(self, outer) && sound;
}

void core_recover(core *self, const pose *to)
{
    if (vec3_length(pose_tip(to)) < FARTHEST_MM)
        self->state.position = *to;
}

bool core_thread(core *self, const pose *to, double lead, bool along_axis)
{
    const pose *from = &self->state.position;
    vec3 way = vec3_sub(pose_tip(to), pose_tip(from));
    double farthest = fmax(fabs(way.x), fmax(fabs(way.y), fabs(way.z)));
    if (to->known != from->known)
        return diag_refuse(self->diag, self->at, "this thread starts from an unknown position");
    if (lead <= 0 || !spindle_runs(&self->state.spindle))
        return diag_error(self->diag, self->at, "a thread needs a lead above zero, and the spindle running");
    if (vec3_length(pose_tip(to)) > FARTHEST_MM)
        return diag_error(self->diag, self->at, "this move ends more than a kilometre from the origin");
    if (self->state.spindle.surface > 0)
        diag_warn_once(self->diag, self->at,
                       "this thread is cut under constant surface speed (G96), so its passes run at "
                       "different speeds and may not fall into one groove; give G97 first");
    if (farthest > 0)
        core_send(self, &(operation){.kind = OP_LINE,
                                     .move = {.to = *to,
                                              .feed = {along_axis ? lead * vec3_length(way) / farthest : lead,
                                                       FEED_THREAD}}});
    return true;
}
