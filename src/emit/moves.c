/* Writes straight moves (G0, G1) and threads, with their axis words and feeds. */
#include "emit/emitter.h"

#include "ir/path.h"

axis_set emit_round(const emitter *self, const pose *exact, counts *rounded)
{
    axis_set differences = 0;
#pragma GCC unroll 6
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        bool idle = axis >= LINEAR_COUNT && exact->axis[axis] == 0;
        rounded->axis[axis] = idle ? 0 : post_count(self->post, axis_number(axis), exact->axis[axis]);
        differences |= (axis_set)(rounded->axis[axis] != self->at.axis[axis]) << axis;
    }
    return differences;
}

void emit_distance(emitter *self, bool incremental)
{
    printer_flag(&self->print, FIELD_INCREMENTAL, incremental);
    if (post_has_code(self->post, CODE_ABSOLUTE))
        printer_mode(&self->print, FIELD_DISTANCE, incremental ? CODE_INCREMENTAL : CODE_ABSOLUTE);
}

void emit_feed(emitter *self, feed_rate feed)
{
    post_number number = feed_number(feed.mode);
    int64_t count = post_count(self->post, number, feed.rate);
    post_code mode =
        feed.mode == FEED_ANGULAR ? CODE_PER_MINUTE : CODE_PER_MINUTE + (feed.mode - FEED_PER_MINUTE);
    /* Where the spindle is in doubt, the speed is still taken to be as the source has it. */
    const spindle_state *spindle =
        self->spindle.turn == SPINDLE_AS_FOUND && spindle_runs(&self->state.spindle) ? &self->state.spindle
                                                                                     : &self->spindle;
    if (spindle->surface > 0 && mode <= CODE_PER_TURN && post_has_code(self->post, CODE_PER_TURN_AT_SURFACE))
        mode += CODE_PER_MINUTE_AT_SURFACE - CODE_PER_MINUTE;
    bool new_mode = (mode != CODE_PER_MINUTE || post_has_code(self->post, mode)) &&
                    printer_mode(&self->print, FIELD_FEED_MODE, mode);
    if (!new_mode && count == self->feed && number == self->feed_number && feed.mode != FEED_INVERSE_TIME)
        return;
    if (count == 0)
        diag_refuse(self->print.diag, self->print.op->at, "this feed is too slow to write: it rounds to 0");
    printer_count(&self->print, FIELD_FEED, number, count);
    self->feed = count;
    self->feed_number = number;
}

static int64_t within_one_turn(const emitter *self, int64_t angle)
{
    const int64_t turn = post_count(self->post, NUMBER_ANGLE, FULL_TURN);
    return (angle % turn + turn) % turn;
}

void emit_axes(emitter *self, const counts *to, axis_set known, axis_set axes)
{
    bool incremental = (axes & ~known) != 0;
    if (incremental && axes & known & (~self->state.position.known | self->computed))
        diag_refuse(self->print.diag, self->print.op->at,
                    "one block cannot move to a position on one axis and from an unknown one on another");
    emit_distance(self, incremental);
    printer_flag(&self->print, FIELD_COMPENSATING, self->state.compensation.side != SIDE_NONE);
    self->slip = (vec2){0, 0};
    self->doubted &= incremental ? ALL_AXES : ~axes;
    self->at_home &= !axis_in(axes, AXIS_Z);
    self->is_high &= !axis_in(axes, AXIS_Z);
    for (axes &= ~self->computed; self->computed; self->computed &= self->computed - 1)
        printer_text(&self->print, FIELD_X + (unsigned)axis_first(self->computed),
                     span_of(self->spelt.in_words[axis_first(self->computed)]));
    for (; axes; axes &= axes - 1) {
        int axis = axis_first(axes);
        printer_count(&self->print, FIELD_X + (unsigned)axis, axis_number(axis),
                      incremental                             ? to->axis[axis] - self->at.axis[axis]
                      : axis_in(self->post->rolls_over, axis) ? within_one_turn(self, to->axis[axis])
                                                              : to->axis[axis]);
    }
    self->at = *to;
}

/* Where rounding leaves only the rotary part of a move, the control takes F for degrees a minute. */
static feed_rate feed_for_turning(const emitter *self, const pose *to, feed_rate feed)
{
    const pose *from = &self->state.position;
    double rate = feed.rate * path_turn(from, to) / path_distance(from, to);
    double most =
        (double)self->post->numbers[NUMBER_ANGULAR_FEED].most * post_step(self->post, NUMBER_ANGULAR_FEED);
    return (feed_rate){fmin(rate, fmin(most, 1e6 * DEGREE)), FEED_ANGULAR};
}

/* For a control that has no inverse time, and counts degrees into the length of a move. */
static feed_rate feed_over_both(const emitter *self, const counts *end, double per_minute)
{
    double sum = 0;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        double way =
            (double)(end->axis[axis] - self->at.axis[axis]) * post_step(self->post, axis_number(axis));
        way *= axis < LINEAR_COUNT ? 1 : unit_in_mm(self->post->units) / DEGREE;
        sum += way * way;
    }
    return (feed_rate){sqrt(sum) * per_minute, FEED_PER_MINUTE};
}

static void carry_length(emitter *self, const pose *to, axis_set axes)
{
    const bool is_absolute = axis_in(to->known, AXIS_Z);
    /* A distance is the same with the offset that a reference return may have cancelled as without it. */
    if (self->state.length.turning && post_writes(self->post, EVENT_LINE, FIELD_TOOL))
        emit_waiting_length(self, true);
    else if (axis_in(axes, AXIS_Z) && (is_absolute || !(self->length_is_restated || self->length_is_doubted)))
        emit_waiting_length(self, is_absolute);
}

void emit_straight(emitter *self, op_kind kind, const pose *to, feed_rate feed)
{
    counts end;
    axis_set axes =
        emit_round(self, to, &end) | (to->known & ~self->state.position.known) | (self->doubted & to->stated);
    if (emit_is_computed(self, to->known) && (axes || self->must_call)) {
        emit_call(self, &end);
    }
    axes |= self->computed;
    if (self->length_waits && (self->length_is_restated || self->length_is_doubted) && !(axes & ~to->known))
        axes |= to->known & axis_bit(AXIS_Z);
    if (!axes)
        return;
    if (self->slip.x != 0 || self->slip.y != 0)
        axes |= plane_axes(PLANE_XY);
    printer_mode(&self->print, FIELD_MOTION, kind == OP_RAPID ? CODE_RAPID : CODE_LINE);
    if (!(axes & LINEAR_AXES) && feed.mode == FEED_PER_MINUTE &&
        path_distance(&self->state.position, to) > 0 &&
        !(self->post->output.keeps_feeds && post_may(self->post, FACT_FEED_COUNTS_DEGREES) &&
          !self->state.tcp))
        feed = feed_for_turning(self, to, feed);
    if (feed.mode == FEED_INVERSE_TIME && !post_has_code(self->post, CODE_INVERSE_TIME))
        feed = feed_over_both(self, &end, feed.rate);
    if (kind != OP_RAPID)
        emit_feed(self, feed);
    if (self->length_waits)
        carry_length(self, to, axes);
    if (self->speed_waits)
        emit_waiting_speed(self);
    if (self->compensation_waits)
        emit_waiting_compensation(self);
    emit_axes(self, &end, to->known, axes);
    printer_event(&self->print, kind == OP_RAPID ? EVENT_RAPID : EVENT_LINE);
}

void emit_thread(emitter *self, const move *go)
{
    counts end;
    axis_set axes = emit_round(self, &go->to, &end);
    if (!axes)
        return;
    if (emit_is_computed(self, go->to.known))
        emit_call(self, &end);
    if (self->compensation_waits || self->state.compensation.side != SIDE_NONE)
        diag_refuse(self->print.diag, self->print.op->at,
                    "a thread cannot be cut under cutter compensation (G41/G42)");
    emit_waiting_length(self, false);
    printer_number(&self->print, THREAD_LEAD, NUMBER_FEED_PER_TURN, go->feed.rate);
    printer_number(&self->print, FIELD_PITCH, NUMBER_FEED_PER_TURN, path_pitch(&self->state.position, go));
    vec3 way = vec3_sub(pose_tip(&go->to), pose_tip(&self->state.position));
    printer_flag(&self->print, THREAD_ACROSS, fabs(way.x) > fabs(way.z));
    emit_axes(self, &end, go->to.known, axes);
    printer_event(&self->print, EVENT_THREAD);
    emit_forget_motion(self);
}

void emit_forget_motion(emitter *self)
{
    self->print.modes[FIELD_MOTION] = CODE_NONE;
    self->feed = 0;
}
