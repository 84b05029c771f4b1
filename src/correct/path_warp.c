#include "correct/path_warp.h"

#include "adapt/arcs.h"
#include "emit/macro_range.h"
#include "ir/path.h"

enum { MOST_SAMPLES = 2048 };

/* Of a move: so short a piece is taken as it is, since it may hold a step. */
static const double least_share = 1e-7;

/* In mm. Each split is a stop in a rapid, and only clearances depend on its way. */
static const double rapid_tolerance = 0.05;

/* A part of a move, by shares of it. */
typedef struct {
    const operation *op;
    const pose *from;
    double first, last;
    pose ends[2];
    double sweep, tolerance;
    int samples;
    computed_arc form; /* where the control maps the points */
    operation made;
} piece_of;

bool warp_refuse(warp *self, location at, const char *cause)
{
    if (!self->has_refused)
        diag_refuse(self->base.context->diag, at, "this cannot be corrected for the machine: %s", cause);
    self->has_refused = true;
    return false;
}

static axis_set needed_axes(const warp *self)
{
    return self->base.context->machine->axes & LINEAR_AXES & ~self->ignored;
}

static bool is_placed(const warp *self, const pose *at)
{
    return pose_knows(at, needed_axes(self));
}

/* An axis that has no position stays where it is. */
static pose map_known(warp *self, const pose *at, int variant)
{
    pose to = self->map(self, at, variant);
    for (axis_set axes = LINEAR_AXES & ~at->known; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        self->has_missed |= fabs(to.axis[axis] - at->axis[axis]) > SAME_SHIFT;
        to.axis[axis] = at->axis[axis];
    }
    return to;
}

static pose mapped(warp *self, const pose *at, int variant)
{
    pose to = map_known(self, at, variant);
    self->farthest = variant == 0 ? fmax(self->farthest, path_distance(at, &to)) : self->farthest;
    return to;
}

/* Where the old centre will not do, the arc goes through the mapped middle. */
static void aim_at_middle(warp *self, const piece_of *part, const vec2 ends[2], move *arc)
{
    self->share = (part->first + part->last) / 2;
    const pose on = path_pose(part->from, part->op, self->share);
    const pose exact = map_known(self, &on, 0);
    const vec2 middle = pose_in_plane(&exact, arc->flat);
    const vec2 across = vec2_left(vec2_sub(ends[1], ends[0]));
    const double rise = vec2_dot(vec2_sub(middle, ends[0]), across);
    const double radii[2] = {vec2_distance(middle, arc->centre), vec2_distance(ends[0], arc->centre)};
    if (fabs(radii[0] - radii[1]) > part->tolerance &&
        fabs(rise) > 10 * part->tolerance * vec2_length(across))
        arc->centre =
            vec2_step(arc->centre, across, (radii[0] * radii[0] - radii[1] * radii[1]) / (2 * rise));
}

/* The arc that the control makes of the mapped ends and the radius. */
static bool bend_by_radius(const piece_of *part, const vec2 ends[2], move *arc)
{
    const double chord = vec2_distance(ends[0], ends[1]);
    if (chord < LEAST_CHORD || chord > 2 * part->form.radius * sin(0.6 * WIDEST_BY_RADIUS))
        return false;
    arc->centre = arc_centre_from_radius(ends[0], ends[1], part->form.radius, part->sweep < 0);
    arc->sweep = arc_sweep(ends[0], ends[1], arc->centre, part->sweep < 0);
    return true;
}

/* An error in the radius moves an arc's middle by sec(sweep / 2) − 1 times as much. By the same factor, an
 * error in its ends moves it more than it would a line. The ends are rounded twice: for the call, and by the
 * control. */
static double rounding_by_radius(const warp *self, const move *arc)
{
    return (1 / cos(arc->sweep / 2) - 1) * (0.5 + sqrt(2)) *
           post_step(self->base.context->post, NUMBER_LENGTH);
}

/* The share of an arc of less than a half turn at which it passes a point. */
static double share_beside(const pose *from, const move *arc, const pose *point)
{
    return vec2_angle(vec2_sub(pose_in_plane(from, arc->flat), arc->centre),
                      vec2_sub(pose_in_plane(point, arc->flat), arc->centre)) /
           arc->sweep;
}

/* Gives the arc between the mapped ends its centre and its sweep. */
static bool bend(warp *self, const piece_of *part, const pose ends[2], move *arc)
{
    vec2 before[2];
    vec2 after[2];
    for (int i = 0; i < 2; i++) {
        before[i] = pose_in_plane(&part->ends[i], arc->flat);
        after[i] = pose_in_plane(&ends[i], arc->flat);
    }
    if (part->form.radius > 0)
        return bend_by_radius(part, after, arc);
    const vec2 shifts[2] = {vec2_sub(after[0], before[0]), vec2_sub(after[1], before[1])};
    const vec2 centre = arc->centre;
    arc->centre = vec2_step(centre, vec2_add(shifts[0], shifts[1]), 0.5);
    arc->sweep = part->sweep;
    const int normal = plane_normal(arc->flat);
    const double rise =
        ends[1].axis[normal] - part->ends[1].axis[normal] - ends[0].axis[normal] + part->ends[0].axis[normal];
    if (vec2_distance(shifts[0], shifts[1]) <= SAME_SHIFT &&
        (!self->keeps_source || part->form.rises || fabs(rise) <= SAME_SHIFT))
        return true;
    if (self->keeps_source || fabs(part->sweep) > 1.1 * HALF_TURN ||
        vec2_distance(after[0], after[1]) < part->tolerance)
        return false;
    arc->centre = arc_centre_between(after[0], after[1], arc->centre);
    aim_at_middle(self, part, after, arc);
    for (int i = 0; i < 2; i++)
        arc->sweep += (i ? 1 : -1) * vec2_angle(vec2_sub(before[i], centre), vec2_sub(after[i], arc->centre));
    return arc->sweep * part->sweep > 0;
}

/* `made` comes in with the kind that is tried. */
static bool fits(warp *self, const piece_of *part, int variant, operation *made)
{
    pose ends[2];
    for (int i = 0; i < 2; i++) {
        self->share = i ? part->last : part->first;
        ends[i] = mapped(self, &part->ends[i], variant);
    }
    const bool is_straight = made->kind != OP_ARC && path_turn(&part->ends[0], &part->ends[1]) == 0;
    made->move.to = ends[1];
    if (made->kind == OP_ARC && !bend(self, part, ends, &made->move))
        return false;
    const bool by_radius = made->kind == OP_ARC && part->form.radius > 0;
    const double allowed = part->tolerance - (by_radius ? rounding_by_radius(self, &made->move) : 0);
    for (int i = 1; i <= part->samples; i++) {
        double share = i / (part->samples + 1.0);
        self->share = part->first + share * (part->last - part->first);
        const pose on = path_pose(part->from, part->op, self->share);
        const pose exact = map_known(self, &on, variant);
        const pose written =
            path_point(&ends[0], made,
                       by_radius ? fmin(fmax(share_beside(&ends[0], &made->move, &exact), 0), 1) : share);
        if ((is_straight ? vec3_off_line(pose_tip(&exact), pose_tip(&ends[0]), pose_tip(&ends[1]))
                         : path_distance(&exact, &written)) > allowed)
            return false;
    }
    return true;
}

static bool fits_as(warp *self, const piece_of *part, op_kind kind, operation *made)
{
    for (int variant = self->last_variant; variant >= 0; variant--) {
        op_copy(made, part->op);
        made->kind = kind;
        if (!fits(self, part, variant, made))
            return false;
    }
    return true;
}

/* A thread keeps its lead along the work, and a move that is given by its time keeps that. */
static void send_piece(warp *self, piece_of *part)
{
    operation *made = &part->made;
    move *go = &made->move;
    double length = path_distance(&part->ends[0], &part->ends[1]);
    if (self->keeps_source) {
        go->to = part->ends[1];
        go->centre = part->op->move.centre;
        go->sweep = part->sweep;
    }
    if (go->feed.mode == FEED_THREAD && self->keeps_source && part->first > 0)
        diag_warn_once(self->base.context->diag, made->at,
                       "this thread is split, with the subprogram between its blocks; check that the control "
                       "keeps the lead, or narrow macro.range");
    if (go->feed.mode == FEED_THREAD && length > part->tolerance)
        go->feed.rate *= path_distance(&self->base.state.position, &go->to) / length;
    if (go->feed.mode == FEED_INVERSE_TIME)
        go->feed.rate /= part->last - part->first;
    pass_send(&self->base, made);
}

/* Where the control maps the points, a post that has no radius to give can keep only a whole arc that is
 * merely shifted. */
static bool fits_as_arc(warp *self, piece_of *part)
{
    const pass_context *context = self->base.context;
    if (!self->keeps_source)
        return fits_as(self, part, OP_ARC, &part->made);
    if (!arcs_control_can_cut(&self->base, part->from, &part->op->move))
        return false;
    move arc = part->op->move;
    arc.to = part->ends[1];
    arc.sweep = part->sweep;
    if (!self->has_refused)
        part->form = range_arc_form(context->post, context->set, context->macros, self->inputs,
                                    &part->ends[0], &arc, context->diag);
    const bool is_plain = part->last - part->first == 1 && part->form.radius == 0 && !part->form.rises;
    /* A hole's levels are not corrected, so a line must bring the tool to the arc's. */
    const bool leaves_hole = self->is_at_hole && part->first == 0;
    return !part->form.needs_lines &&
           (is_plain || (!leaves_hole && post_writes(context->post, EVENT_ARC, ARC_RADIUS))) &&
           fits_as(self, part, OP_ARC, &part->made);
}

/* `found` is replaced if the piece fits. */
static bool try_piece(warp *self, const operation *op, double first, double last, bool must_fit,
                      piece_of *found)
{
    const pose *from = &self->source.position;
    const bool is_arc = op->kind == OP_ARC;
    last = last > 1 - 1e-9 ? 1 : last;
    piece_of part = {op,
                     from,
                     first,
                     last,
                     {first > 0 ? path_pose(from, op, first) : *from, path_pose(from, op, last)},
                     is_arc ? op->move.sweep * (last - first) : 0,
                     op->kind == OP_RAPID ? rapid_tolerance : self->tolerance,
                     .samples = 0};
    double length = path_length(from, op) * (last - first);
    if (!must_fit && (is_arc || length > part.tolerance))
        part.samples = 1 + 2 * (int)fmin(ceil(length / self->grain + fabs(part.sweep)), MOST_SAMPLES);
    if (!(is_arc && fits_as_arc(self, &part)) &&
        !((must_fit || fabs(part.sweep) < HALF_TURN) &&
          fits_as(self, &part, is_arc ? OP_LINE : op->kind, &part.made)))
        return false;
    *found = part;
    return true;
}

/* Each piece is nearly the longest that fits, sought from the length of the one before. */
static void split(warp *self, const operation *op)
{
    const bool stays_one = op->kind != OP_ARC &&
                           (self->enters || (op->kind == OP_RAPID && self->base.context->set->rapid.dog_leg));
    piece_of best = {.last = 0};
    double length = 1;
    while (best.last < 1) {
        const double first = best.last;
        double too_long = HUGE_VAL;
        for (length = fmin(length, 1 - first);
             !try_piece(self, op, first, first + length,
                        stays_one || length < least_share || self->has_refused, &best);) {
            too_long = length;
            length /= 2;
        }
        while (best.last < 1 && too_long > 1.1 * length) {
            const double tried = isinf(too_long) ? fmin(2 * length, 1 - first) : (length + too_long) / 2;
            *(try_piece(self, op, first, first + tried, false, &best) ? &length : &too_long) = tried;
        }
        /* Two even pieces are better than a long one and a sliver, which would be too short for an arc. */
        if (best.form.radius > 0 && best.last < 1 && 1 - best.last < length / 2)
            try_piece(self, op, first, (first + 1) / 2, false, &best);
        send_piece(self, &best);
    }
}

/* An axis that the move leaves alone stays where the correction has put it. */
static pose without_place(warp *self, pose to)
{
    const axis_set still = to.known & LINEAR_AXES & ~pose_moved(&self->source.position, &to);
    if (self->turn)
        self->turn(self, &to);
    for (axis_set axes = still; axes; axes &= axes - 1)
        to.axis[axis_first(axes)] = self->base.state.position.axis[axis_first(axes)];
    return to;
}

/* A feed move cuts nothing while a mill's Z is still where a retract has left it. */
static void leave_alone(warp *self, const operation *op)
{
    self->uncorrected++;
    if (op->kind != OP_RAPID && !self->is_retracted)
        warp_refuse(self, op->at,
                    "it cuts before every axis has been given a position; give them all again after a change "
                    "of tool or offset");
}

static void follow_retracts(warp *self, const operation *op)
{
    const bool leaves = op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE;
    if (op->kind == OP_TOOL_CHANGE || self->source.is_spared ||
        (leaves && op->place.axes & needed_axes(self)))
        self->carries_shift = false;
    if (op->kind == OP_TOOL_CHANGE || (leaves && axis_in(op->place.axes, AXIS_Z)))
        self->is_retracted = self->base.context->machine->kind == KIND_MILL;
    else if (op_is_unforeseen(op) || op->kind == OP_HOLE ||
             (op_is_move(op) && axis_in(pose_moved(&self->source.position, &op->move.to), AXIS_Z)))
        self->is_retracted = false;
}

static void put_move(warp *self, const operation *op)
{
    const pose *from = &self->source.position;
    const pose *to = &op->move.to;
    operation changed;
    op_copy(&changed, op);
    self->has_missed = false;
    if ((self->is_uniform || is_placed(self, from)) && from->known == to->known) {
        if (self->resumes && op->kind != OP_RAPID)
            warp_settle(self, op);
        split(self, op);
    } else if ((self->is_uniform || is_placed(self, to)) && op->kind != OP_ARC) {
        const pose end = mapped(self, to, 0);
        changed.move.to = self->keeps_source ? *to : end;
        pass_send(&self->base, &changed);
    } else {
        self->has_missed = true;
        changed.move.to = without_place(self, *to);
        pass_send(&self->base, &changed);
    }
    if (self->has_missed && !self->carries_shift)
        leave_alone(self, op);
    self->carries_shift |= self->is_uniform && !self->has_missed;
    self->enters = self->resumes = self->is_at_hole = false;
}

static pose level_of(warp *self, const hole *cycle, double level)
{
    pose at = cycle->to;
    pose_set(&at, plane_normal(cycle->flat), level, true);
    return mapped(self, &at, 0);
}

/* The hole is true where the tool enters it. */
static void put_hole(warp *self, operation op)
{
    const hole given = op.hole;
    const int normal = plane_normal(given.flat);
    const pose *now = &self->base.state.position;
    if (!given.levels_known || !pose_knows(&given.to, needed_axes(self) & plane_axes(given.flat)))
        warp_refuse(self, op.at, "this hole's position is not known");
    const pose entry = level_of(self, &given, given.clearance);
    self->is_at_hole = true;
    if (!self->keeps_source) {
        const double top = given.to.axis[normal];
        const bool has_top = axis_in(given.to.known, normal);
        pose turned = without_place(self, self->source.position);
        /* A tool that stood at the last hole's clearance may be below this one's. */
        if (axis_in(turned.known, normal) && self->source.position.axis[normal] >= given.clearance &&
            given.kind != HOLE_BORE_BACK)
            turned.axis[normal] = fmax(turned.axis[normal], entry.axis[normal]);
        pass_go(&self->base, op.at, &turned, (feed_rate){0, FEED_NONE});
        op.hole.to = entry;
        op.hole.clearance = entry.axis[normal];
        op.hole.bottom = level_of(self, &given, given.bottom).axis[normal];
        if (!has_top || top != given.clearance)
            pose_set(&op.hole.to, normal,
                     !has_top                                    ? top
                     : top == self->source.position.axis[normal] ? now->axis[normal]
                                                                 : level_of(self, &given, top).axis[normal],
                     has_top);
    }
    pass_send(&self->base, &op);
}

void warp_settle(warp *self, const operation *next)
{
    const pose *at = &self->source.position;
    if (!is_placed(self, at))
        return;
    operation step_in = {
        .kind = OP_LINE,
        .at = next->at,
        .move = {.to = self->keeps_source ? *at : mapped(self, at, 0), .feed = next->move.feed}};
    if (step_in.move.feed.mode != FEED_PER_MINUTE && step_in.move.feed.mode != FEED_PER_TURN)
        step_in.move.feed = (feed_rate){self->base.context->set->rotary.plunge_feed, FEED_PER_MINUTE};
    if (self->keeps_source || pose_moved(&self->base.state.position, &step_in.move.to))
        pass_send(&self->base, &step_in);
    self->resumes = false;
}

void warp_put(warp *self, const operation *op)
{
    if (op->kind == OP_START)
        self->source = state_at_start();
    follow_retracts(self, op);
    if (self->source.is_spared) {
        self->resumes |= op_is_move(op) || op->kind == OP_HOLE;
        warp_pass_over(self, op);
        return;
    }
    if (op_is_unforeseen(op))
        warp_refuse(self, op->at, "only the machine can resolve this block");
    if ((op->kind == OP_SET_POSITION || op->kind == OP_TOUCH_OFF) &&
        self->source.position.known & op->place.axes)
        warp_refuse(self, op->at, "it sets the position where the correction has moved the tool");
    self->enters |= op->kind == OP_COMPENSATION;
    if (op_is_move(op))
        put_move(self, op);
    else if (op->kind == OP_HOLE)
        put_hole(self, *op);
    else
        pass_send(&self->base, op);
    state_apply(&self->source, op);
}

void warp_pass_over(warp *self, const operation *op)
{
    if (op->kind == OP_START)
        self->source = state_at_start();
    pass_send(&self->base, op);
    state_apply(&self->source, op);
}
