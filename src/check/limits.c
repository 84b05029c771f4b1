/* Checks the program against the machine's travel, feed and speed.
 *
 * Where a work origin is known, each position is compared with the ends of travel. Where it is not, the
 * program's span, origin included, is compared with the length of travel: no setting of the origin could make
 * more fit. */
#include "check/passes.h"
#include "ir/path.h"

enum { OFFSETS_FOLLOWED = 16 };

typedef struct {
    travel reach[AXIS_COUNT]; /* in work coordinates */
    axis_set placed;          /* axes whose origin is known */
    double origin[AXIS_COUNT];
} work_frame;

typedef struct {
    pass base;
    work_frame frames[OFFSETS_FOLLOWED]; /* by number; 0 stands for any beyond them */
    work_frame adrift;                   /* for distances from an unknown position */
    axis_set shifted;                    /* by the program, away from every known origin */
    axis_set refused;
    bool warned_of_spindle;
    double warned_feed;
    uint64_t number; /* of moves so far */
} limits_state;

static faulty_move sight(const limits_state *self, finding_kind kind, location at, bool is_warning)
{
    return (faulty_move){.kind = kind,
                         .is_warning = is_warning,
                         .number = self->number,
                         .at = at,
                         .tool = self->base.state.tool};
}

static work_frame *frame_of(limits_state *self, int number)
{
    return &self->frames[number < OFFSETS_FOLLOWED ? number : 0];
}

static void refuse_beyond(limits_state *self, location at, int axis, double position)
{
    const travel *range = &self->base.context->machine->travel[axis];
    double unit = axis < LINEAR_COUNT ? 1 : DEGREE;
    if (position >= range->min - 1e-9 && position <= range->max + 1e-9)
        return;
    faulty_move seen = sight(self, FINDING_LIMIT, at, false);
    seen.variant = axis;
    seen.depth = fmax(range->min - position, position - range->max) / unit;
    COMPLAIN(self, &seen, "this takes the machine's %c to %.3f, beyond its travel of %g to %g %s",
             AXIS_LETTERS[axis], position / unit, range->min / unit, range->max / unit,
             axis < LINEAR_COUNT ? "mm" : "degrees");
}

static void widen(limits_state *self, work_frame *frame, location at, int axis, double value)
{
    const machine_state *state = &self->base.state;
    const travel *range = &self->base.context->machine->travel[axis];
    travel *reach = &frame->reach[axis];
    bool length_is_unknown = axis == AXIS_Z && state->length.kind == LENGTH_REGISTER;
    *reach = (travel){fmin(reach->min, value), fmax(reach->max, value)};
    bool is_turned = axis < LINEAR_COUNT && (state->tcp || state_is_tilted(state));
    if (axis_in(frame->placed & ~self->shifted, axis) && !length_is_unknown && !is_turned) {
        refuse_beyond(self, at, axis,
                      value + frame->origin[axis] + (axis == AXIS_Z ? state->length.value : 0));
    } else if (reach->max - reach->min > range->max - range->min + 1e-9 && !axis_in(self->refused, axis)) {
        double unit = axis < LINEAR_COUNT ? 1 : DEGREE;
        self->refused |= axis_bit(axis);
        faulty_move seen = sight(self, FINDING_LIMIT, at, false);
        seen.variant = axis;
        seen.depth = (reach->max - reach->min - (range->max - range->min)) / unit;
        COMPLAIN(self, &seen, "with this move the program spans %c %.3f to %.3f, beyond the travel of %g %s",
                 AXIS_LETTERS[axis], reach->min / unit, reach->max / unit, (range->max - range->min) / unit,
                 axis < LINEAR_COUNT ? "mm" : "degrees");
    }
}

static inline void visit(limits_state *self, work_frame *frame, location at, int axis, double value,
                         bool known)
{
    frame = known ? frame : &self->adrift;
    if (value < frame->reach[axis].min || value > frame->reach[axis].max || axis_in(frame->placed, axis))
        widen(self, frame, at, axis, value);
}

static void visit_arc(limits_state *self, work_frame *frame, const operation *op)
{
    const move *go = &op->move;
    pose extremes[2] = {go->to, go->to};
    vec2 least;
    vec2 greatest;
    path_arc_bounds(&self->base.state.position, op, &least, &greatest);
    pose_place(&extremes[0], go->flat, least);
    pose_place(&extremes[1], go->flat, greatest);
    for (int i = 0; i < 2; i++)
        for (axis_set axes = plane_axes(go->flat); axes; axes &= axes - 1) {
            int axis = axis_first(axes);
            visit(self, frame, op->at, axis, extremes[i].axis[axis], axis_in(go->to.known, axis));
        }
}

static void check_cut(limits_state *self, const operation *op, feed_rate feed)
{
    const pass *base = &self->base;
    const spindle_state *spindle = &base->state.spindle;
    if ((!spindle_runs(spindle) || (spindle->has_speed && spindle->speed == 0)) && !self->warned_of_spindle) {
        self->warned_of_spindle = true;
        /* With a stock, a check can tell a cut from a feed through air. */
        const faulty_move seen = sight(self, FINDING_SPINDLE, op->at, true);
        if (!pass_is_checking(base) || !base->context->found->stock.is_cut)
            COMPLAIN(self, &seen, "this cuts with the spindle off");
    }
    if (base->context->set->feed.max == 0 || feed.mode == FEED_ANGULAR)
        return;
    double rate = feed.rate;
    if (feed.mode == FEED_PER_TURN || feed.mode == FEED_THREAD)
        rate *= spindle->speed;
    if (feed.mode == FEED_INVERSE_TIME)
        rate *= op_is_move(op) && op->move.to.known == base->state.position.known
                    ? path_length(&base->state.position, op)
                    : 0;
    if (rate > base->context->set->feed.max * (1 + 1e-9) && rate != self->warned_feed) {
        self->warned_feed = rate;
        const faulty_move seen = sight(self, FINDING_LIMIT, op->at, true);
        COMPLAIN(self, &seen, "a feed of %g %s/min is beyond the machine's limit of %g",
                 findings_scaled(base->context->found, rate), findings_unit(base->context->found),
                 findings_scaled(base->context->found, base->context->set->feed.max));
    }
}

/* Nearly every move stays within what the program has spanned already. */
static bool is_within_reach(const work_frame *frame, const pose *to)
{
    bool within = (to->known & ~frame->placed & LINEAR_AXES) == LINEAR_AXES;
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        within =
            within && to->axis[axis] >= frame->reach[axis].min && to->axis[axis] <= frame->reach[axis].max;
    return within;
}

static void check_motion(limits_state *self, const operation *op, const pose *to, feed_rate feed)
{
    work_frame *frame = frame_of(self, self->base.state.work_offset);
    for (axis_set axes = is_within_reach(frame, to) ? self->base.context->machine->axes & ROTARY_AXES
                                                    : self->base.context->machine->axes;
         axes; axes &= axes - 1) {
        int axis = axis_first(axes);
        visit(self, frame, op->at, axis, to->axis[axis], axis_in(to->known, axis));
    }
    if (op->kind == OP_ARC)
        visit_arc(self, frame, op);
    if (op->kind == OP_HOLE) {
        visit(self, frame, op->at, plane_normal(op->hole.flat), op->hole.clearance, op->hole.levels_known);
        visit(self, frame, op->at, plane_normal(op->hole.flat), op->hole.bottom, op->hole.levels_known);
    }
    if (feed.mode != FEED_NONE)
        check_cut(self, op, feed);
}

static void check_spindle(limits_state *self, const operation *op)
{
    const settings *set = self->base.context->set;
    double speed = op->spindle.speed;
    self->warned_of_spindle &= !spindle_runs(&op->spindle);
    if (op->spindle.surface > 0 && spindle_most(&op->spindle) == 0 && spindle_runs(&op->spindle))
        diag_warn_once(self->base.context->diag, op->at,
                       "this constant surface speed (G96) has no spindle speed limit, so near the centre the "
                       "spindle runs at its fastest");
    if (!op->spindle.has_speed || op->spindle.turn == SPINDLE_OFF || speed == 0)
        return;
    bool too_fast = set->spindle.max_speed > 0 && speed > set->spindle.max_speed;
    const faulty_move seen = sight(self, FINDING_LIMIT, op->at, true);
    if (too_fast || speed < set->spindle.min_speed)
        COMPLAIN(self, &seen, "a spindle speed of %g rev/min is beyond the machine's limit of %g", speed,
                 too_fast ? set->spindle.max_speed : set->spindle.min_speed);
}

static void place_origins(limits_state *self)
{
    for (int i = 0; i < BASIC_OFFSETS; i++) {
        const origin *given = &self->base.context->set->offset.origins[i];
        self->frames[i + 1].placed = (given->given ? LINEAR_AXES : 0) |
                                     (self->base.context->machine->chain.count > 0 ? ROTARY_AXES : 0);
        for (int axis = 0; axis < LINEAR_COUNT; axis++)
            self->frames[i + 1].origin[axis] = given->axis[axis];
    }
}

static void follow_place(limits_state *self, const operation *op)
{
    const place *where = &op->place;
    bool moves_origin = op->kind == OP_SET_OFFSET || op->kind == OP_TOUCH_OFF;
    work_frame *frame = frame_of(self, moves_origin ? where->number : self->base.state.work_offset);
    for (axis_set axes = op->kind == OP_REFERENCE_RETURN ? 0 : where->axes; axes; axes &= axes - 1) {
        int axis = axis_first(axes);
        if (op->kind == OP_MACHINE_MOVE) {
            /* A builder's code may count from another zero. */
            if (!op->is_implied)
                refuse_beyond(self, op->at, axis, where->value[axis]);
            continue;
        }
        frame->reach[axis] = (travel){0, 0};
        if (moves_origin)
            frame->origin[axis] = where->value[axis];
    }
    if (moves_origin)
        frame->placed =
            op->kind == OP_SET_OFFSET ? frame->placed | where->axes : frame->placed & ~where->axes;
    if (op->kind == OP_SET_POSITION || op->kind == OP_CLEAR_POSITION)
        self->shifted =
            op->kind == OP_SET_POSITION ? self->shifted | where->axes : self->shifted & ~where->axes;
}

/* The last guard against geometry that has broken down, as where a direction comes from a move of
 * no length. */
static bool is_finite(const operation *op)
{
    const double *to = op->move.to.axis;
    return isfinite(to[AXIS_X] + to[AXIS_Y] + to[AXIS_Z] + to[AXIS_A] + to[AXIS_B] + to[AXIS_C] +
                    (op->kind == OP_ARC ? op->move.centre.x + op->move.centre.y + op->move.sweep : 0));
}

static void put(sink *in, const operation *op)
{
    limits_state *self = (limits_state *)in;
    if (op_is_move(op) && !is_finite(op)) {
        diag_refuse(self->base.context->diag, op->at, "Tram cannot compute where this move goes");
        return;
    }
    self->number += op_is_move(op) || op->kind == OP_MACHINE_MOVE;
    if (op_is_move(op))
        check_motion(self, op, &op->move.to, op->move.feed);
    else if (op->kind == OP_HOLE)
        check_motion(self, op, &op->hole.to, op->hole.feed);
    else if (op->kind == OP_SPINDLE)
        check_spindle(self, op);
    else if (op->kind == OP_START)
        place_origins(self);
    else if (op->kind == OP_WORK_OFFSET)
        self->frames[0] = (work_frame){0};
    else if (op_has_place(op))
        follow_place(self, op);
    if (op_is_unforeseen(op)) {
        self->frames[0] = (work_frame){0};
        self->warned_of_spindle = true;
    }
    for (axis_set lost = state_apply(&self->base.state, op); lost; lost &= lost - 1)
        self->adrift.reach[axis_first(lost)] = (travel){0, 0};
    sink_put(self->base.out, op);
}

const pass_kind limits_pass = {"limits",
                               "checks the program against the machine's travel, feed and speed",
                               sizeof(limits_state),
                               put,
                               NULL,
                               NULL};
