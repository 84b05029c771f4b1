/* Canned cycles (G73, G74, G76, G81 to G89): keeps each one that the control runs as the source meant it, and
 * expands the others into moves. */
#include "adapt/rotary/positioning.h"
#include "check/passes.h"

static const feed_rate rapid = {0, FEED_NONE};

typedef struct {
    pass *base;
    location at;
    hole cycle;
    int normal;
    spindle_turn turn; /* before the hole */
} drilling;

static void go_across(const drilling *work, vec2 aside)
{
    const pose *at = &work->base->state.position;
    pose to = work->cycle.to;
    pose_place(&to, work->cycle.flat, vec2_add(pose_in_plane(&to, work->cycle.flat), aside));
    pose_set(&to, work->normal, at->axis[work->normal], axis_in(at->known, work->normal));
    pass_go(work->base, work->at, &to, rapid);
}

static void go_to_level(const drilling *work, double level, feed_rate feed)
{
    pose to = work->base->state.position;
    pose_set(&to, work->normal, level, work->cycle.levels_known);
    pass_go(work->base, work->at, &to, feed);
}

static void retract(const drilling *work, bool feeding)
{
    go_to_level(work, work->cycle.to.axis[work->normal], feeding ? work->cycle.feed : rapid);
}

static void send_event(const drilling *work, op_kind kind)
{
    pass_send(work->base, &(operation){.kind = kind, .at = work->at});
}

/* A spindle that the program never set is left as the cycle leaves it. */
static void turn_spindle(const drilling *work, spindle_turn turn)
{
    operation op = {.kind = OP_SPINDLE, .at = work->at, .spindle = work->base->state.spindle};
    op.spindle.turn = turn;
    if (turn != SPINDLE_AS_FOUND)
        pass_send(work->base, &op);
}

static void wait_for(const drilling *work, double seconds)
{
    if (seconds > 0)
        pass_send(work->base, &(operation){.kind = OP_DWELL, .at = work->at, .seconds = seconds});
}

static void cut_to_bottom(const drilling *work)
{
    go_to_level(work, work->cycle.bottom, work->cycle.feed);
    wait_for(work, work->cycle.kind == HOLE_TAP ? 0 : work->cycle.dwell);
}

/* How far the pecking of a hole has come; all 0 before the first. */
typedef struct {
    int count;
    double depth, step;
} pecks;

/* False for the last peck, which goes to the bottom. */
static bool next_peck(const hole *cycle, pecks *made)
{
    const hole_extras *extras = &cycle->extras;
    if (made->count++ == 0) {
        made->step = cycle->step;
        made->depth = cycle->clearance - (extras->first_step > 0 ? extras->first_step : cycle->step);
    } else {
        double left = made->depth - cycle->bottom;
        double less = (made->step - extras->reduction) * (extras->factor > 0 ? extras->factor : 1);
        made->step = fmax(less, fmin(extras->least_step, made->step));
        bool shares = extras->halves_last && made->step <= extras->least_step && left > made->step + 1e-9 &&
                      left < 2 * made->step;
        made->depth -= shares ? left / 2 : made->step;
    }
    return made->step > 0 && made->depth > cycle->bottom + 1e-9;
}

static void break_chips(const drilling *work, double from, double to)
{
    const hole_extras *extras = &work->cycle.extras;
    int count = extras->break_depth > 0 ? (int)ceil((from - to) / extras->break_depth - 1e-9) : 0;
    for (int i = 1; i < count; i++) {
        go_to_level(work, from - i * extras->break_depth, work->cycle.feed);
        go_to_level(work, from - i * extras->break_depth + extras->break_gap, rapid);
    }
}

static feed_rate way_out(const hole *cycle, feed_rate otherwise)
{
    return cycle->extras.out_feed > 0 ? (feed_rate){cycle->extras.out_feed, cycle->feed.mode} : otherwise;
}

static void drill(const drilling *work)
{
    const hole *cycle = &work->cycle;
    const hole_extras *extras = &cycle->extras;
    double reached = hole_surface(cycle);
    for (pecks made = {0}; next_peck(cycle, &made);) {
        feed_rate feed = cycle->feed;
        feed.rate *= made.count == 1 && extras->first_feed > 0 ? extras->first_feed : 1;
        break_chips(work, reached, made.depth);
        reached = made.depth;
        go_to_level(work, made.depth, feed);
        wait_for(work, extras->peck_dwell);
        bool only_breaks = made.count % (extras->breaks + 1) != 0;
        if (cycle->kind == HOLE_PECK && !only_breaks) {
            go_to_level(work, cycle->clearance, way_out(cycle, rapid));
            wait_for(work, extras->top_dwell);
        }
        double gap = only_breaks       ? extras->break_gap
                     : extras->gap > 0 ? extras->gap
                                       : work->base->context->set->input.peck_gap;
        go_to_level(work, made.depth + gap, rapid);
    }
    break_chips(work, reached, cycle->bottom);
    cut_to_bottom(work);
    if (extras->out_feed > 0)
        go_to_level(work, cycle->clearance, way_out(cycle, rapid));
    retract(work, false);
}

static void feed_out(const drilling *work)
{
    const hole *cycle = &work->cycle;
    double top = cycle->to.axis[work->normal];
    go_to_level(work, cycle->feeds_to_top ? top : cycle->clearance, way_out(cycle, cycle->feed));
}

static void ream(const drilling *work)
{
    cut_to_bottom(work);
    feed_out(work);
    retract(work, false);
}

static void tap(const drilling *work)
{
    diag_warn_once(
        work->base->context->diag, work->at,
        "this tap is written as plain moves: it needs a floating holder, a spindle that reverses, and "
        "the overrides at 100 %%");
    cut_to_bottom(work);
    turn_spindle(work, SPINDLE_OFF);
    turn_spindle(work, work->turn == SPINDLE_CLOCKWISE ? SPINDLE_COUNTER : SPINDLE_CLOCKWISE);
    wait_for(work, work->cycle.dwell);
    feed_out(work);
    turn_spindle(work, SPINDLE_OFF);
    turn_spindle(work, work->turn);
    retract(work, false);
}

static void tap_rigidly(const drilling *work)
{
    pass *base = work->base;
    operation op = {.kind = OP_HOLE, .at = work->at, .hole = work->cycle};
    hole *down = &op.hole;
    down->to = base->state.position;
    down->dwell = down->step = 0;
    down->extras = (hole_extras){0};
    down->feeds_to_top = false;
    bool has_cycle = post_has_event(base->context->post, EVENT_HOLE) &&
                     post_has_code(base->context->post, hole_code(down, work->turn));
    if (!rotary_keeps_plane(base) || down->flat != PLANE_XY ||
        (has_cycle ? !down->levels_known : !post_has_event(base->context->post, EVENT_RIGID_TAP))) {
        diag_refuse(base->context->diag, work->at, "this is rigid tapping, which the control cannot do here");
    } else if (down->feed.mode != FEED_PER_TURN && !has_cycle) {
        diag_refuse(base->context->diag, work->at,
                    "this tap's pitch is unknown: no spindle speed has been given");
    } else {
        for (pecks made = {0}; next_peck(&work->cycle, &made);) {
            down->bottom = made.depth;
            pass_send(base, &op);
        }
        down->bottom = work->cycle.bottom;
        pass_send(base, &op);
    }
    retract(work, false);
}

static void bore_and_stop(const drilling *work)
{
    cut_to_bottom(work);
    turn_spindle(work, SPINDLE_OFF);
    if (work->cycle.kind == HOLE_BORE_MANUAL)
        send_event(work, OP_STOP);
    retract(work, false);
    turn_spindle(work, work->turn);
}

static bool has_aside(const hole *cycle)
{
    return vec2_length(cycle->extras.aside) > 0;
}

static vec2 way_off_wall(const drilling *work)
{
    static const vec2 directions[] = {[SHIFT_PLUS_X] = {1, 0},
                                      [SHIFT_MINUS_X] = {-1, 0},
                                      [SHIFT_PLUS_Y] = {0, 1},
                                      [SHIFT_MINUS_Y] = {0, -1}};
    return has_aside(&work->cycle) ? work->cycle.extras.aside
                                   : directions[work->base->context->set->input.bore_shift];
}

static void step_off_wall(const drilling *work)
{
    pass_send(work->base,
              &(operation){.kind = OP_ORIENT, .at = work->at, .angle = work->cycle.extras.spindle_angle});
    go_across(work, vec2_scale(way_off_wall(work), work->cycle.step));
}

static void return_to_centre(const drilling *work)
{
    go_across(work, (vec2){0, 0});
    turn_spindle(work, work->turn);
}

static void bore_and_shift(const drilling *work)
{
    if (work->cycle.kind == HOLE_BORE_BACK) {
        step_off_wall(work);
        go_to_level(work, work->cycle.clearance, rapid);
        return_to_centre(work);
    }
    cut_to_bottom(work);
    step_off_wall(work);
    go_to_level(work, work->cycle.bottom + work->cycle.extras.lift, rapid);
    retract(work, false);
    return_to_centre(work);
}

static bool can_expand(const drilling *work)
{
    const pass *base = work->base;
    const hole *cycle = &work->cycle;
    bool shifts = cycle->kind == HOLE_BORE_SHIFT || cycle->kind == HOLE_BORE_BACK;
    if (axis_in(cycle->to.known, work->normal) != cycle->levels_known)
        return diag_refuse(
            base->context->diag, work->at,
            "this hole returns to the height before the cycle, which is unknown; give %c first",
            AXIS_LETTERS[work->normal]);
    if (shifts && !post_has_event(base->context->post, EVENT_ORIENT))
        return diag_refuse(base->context->diag, work->at,
                           "this boring cycle must orient the spindle, which the control cannot do");
    if (shifts && !has_aside(cycle) && base->context->set->input.bore_shift == SHIFT_UNSTATED)
        return diag_refuse(
            base->context->diag, work->at,
            "the way this boring bar steps off the wall is a parameter of the source's control; "
            "give it, as in --set input.bore-shift=+x");
    return true;
}

static void expand(const drilling *work)
{
    static void (*const methods[HOLE_KIND_COUNT])(const drilling *) = {
        [HOLE_DRILL] = drill,
        [HOLE_PECK] = drill,
        [HOLE_CHIP_BREAK] = drill,
        [HOLE_TAP] = tap,
        [HOLE_RIGID_TAP] = tap_rigidly,
        [HOLE_REAM] = ream,
        [HOLE_BORE_STOP] = bore_and_stop,
        [HOLE_BORE_MANUAL] = bore_and_stop,
        [HOLE_BORE_SHIFT] = bore_and_shift,
        [HOLE_BORE_BACK] = bore_and_shift,
    };
    if (!can_expand(work))
        return;
    go_across(work, (vec2){0, 0});
    if (work->cycle.kind != HOLE_BORE_BACK)
        go_to_level(work, work->cycle.clearance, rapid);
    methods[work->cycle.kind](work);
}

/* For a check. A tap's moves are threads, and a boring bar, which is taken to be round, stays on centre. */
static void expand_motion(drilling *work)
{
    hole *cycle = &work->cycle;
    const pose end = cycle->to;
    const double speed = work->base->state.spindle.speed;
    pose_set(&cycle->to, work->normal,
             axis_in(end.known, work->normal) == cycle->levels_known ? end.axis[work->normal]
                                                                     : cycle->clearance,
             cycle->levels_known);
    cycle->kind = cycle->kind == HOLE_BORE_SHIFT ? HOLE_BORE_STOP : cycle->kind;
    if (hole_is_tap(cycle)) {
        double turns = cycle->feed.mode == FEED_PER_TURN ? 1 : speed;
        cycle->feed = turns > 0 ? (feed_rate){cycle->feed.rate / turns, FEED_THREAD} : cycle->feed;
        cycle->extras.out_feed = 0;
        cycle->kind = HOLE_REAM;
    }
    if (cycle->kind == HOLE_BORE_BACK) {
        go_across(work, (vec2){0, 0});
        check_leave_out(work->base->context, work->at, 1, "back boring", LEFT_OUT_CUT);
    } else {
        expand(work);
    }
    if (work->base->state.position.known != end.known || pose_moved(&work->base->state.position, &end))
        pass_send(work->base, &(operation){.kind = OP_RAPID, .at = work->at, .move.to = end});
}

static bool ends_where_it_starts(const drilling *work)
{
    return !axis_in(pose_moved(&work->base->state.position, &work->cycle.to), AXIS_Z);
}

static bool post_takes(const pass *base, post_field field)
{
    return post_writes(base->context->post, EVENT_HOLE, field);
}

/* The gap that a peck leaves is each control's own affair. */
static bool can_be_told(const pass *base, const hole *cycle)
{
    const hole_extras *more = &cycle->extras;
    bool counts_apart = cycle->step > 0 && fabs(hole_surface(cycle) - cycle->clearance) > 1e-9;
    bool steps_aside = has_aside(cycle) || more->spindle_angle != 0 || more->lift > 0;
    if (more->breaks > 0 || more->reduction + more->factor + more->break_depth + more->peck_dwell +
                                    more->top_dwell + more->first_feed >
                                0)
        return false;
    if (post_takes(base, HOLE_SURFACE) &&
        (!pose_knows(&cycle->to, base->context->machine->axes & LINEAR_AXES) || cycle->feeds_to_top))
        return false;
    if (cycle->kind == HOLE_BORE_SHIFT && post_takes(base, HOLE_ASIDE))
        return has_aside(cycle) || base->context->set->input.bore_shift != SHIFT_UNSTATED;
    return !steps_aside && (!counts_apart || post_takes(base, HOLE_SURFACE)) &&
           (more->out_feed == 0 || (cycle->kind == HOLE_REAM && post_takes(base, HOLE_OUT_FEED)));
}

static bool control_has(const drilling *work)
{
    const pass *base = work->base;
    const hole *cycle = &work->cycle;
    if (!post_has_event(base->context->post, EVENT_HOLE) ||
        !post_has_code(base->context->post, hole_code(cycle, work->turn)) || cycle->flat != PLANE_XY ||
        !cycle->levels_known || !can_be_told(base, cycle) || !rotary_keeps_plane(base))
        return false;
    if (hole_is_tap(cycle) && cycle->step > 0 && !base->context->set->hole.peck_taps)
        return false;
    if ((cycle->kind == HOLE_PECK || cycle->kind == HOLE_CHIP_BREAK) && cycle->dwell > 0 &&
        post_may(base->context->post, FACT_PECKS_DO_NOT_DWELL))
        return false;
    if (cycle->kind == HOLE_BORE_BACK)
        return ends_where_it_starts(work);
    if (cycle->kind == HOLE_BORE_STOP &&
        (!spindle_runs(&base->state.spindle) || (cycle->dwell > 0 && !base->context->set->hole.stop_dwell)))
        return false;
    return !axis_in(cycle->to.known, AXIS_Z) || cycle->to.axis[AXIS_Z] >= cycle->clearance;
}

/* A cycle ends at its clearance or at its start. Any other end is reached by a move of its own. */
static void keep_cycle(const drilling *work)
{
    pass *base = work->base;
    const pose *at = &base->state.position;
    operation op = {.kind = OP_HOLE, .at = work->at, .hole = work->cycle};
    hole *cycle = &op.hole;
    bool has_end = axis_in(cycle->to.known, AXIS_Z);
    /* A control that takes up the length by moving needs that move before the cycle. */
    bool needs_height = has_end && !axis_in(at->known, AXIS_Z) && base->context->set->tool.length_with_move &&
                        base->state.length.kind != LENGTH_AS_FOUND;
    if (needs_height || pose_moved(at, &cycle->to) & ~cycle->to.known)
        go_across(work, (vec2){0, 0});
    if (needs_height)
        go_to_level(work, cycle->clearance, rapid);

    bool would_feed = base->context->set->hole.feeds_to_top &&
                      (cycle->kind == HOLE_TAP || (cycle->kind == HOLE_REAM && cycle->dwell > 0));
    bool pecks_down = cycle->kind == HOLE_PECK || cycle->kind == HOLE_CHIP_BREAK;
    if (pecks_down && cycle->extras.gap == 0)
        cycle->extras.gap = base->context->set->input.peck_gap;
    /* A control that comes back to its clearance above the last peck needs one above zero. */
    if (cycle->kind == HOLE_PECK && !post_writes_for(base->context->post, CODE_PECK, HOLE_GAP) &&
        post_takes(base, HOLE_SURFACE) && cycle->extras.first_step <= cycle->step)
        cycle->extras.first_step = cycle->step + cycle->extras.gap;
    if (cycle->kind == HOLE_BORE_SHIFT && post_takes(base, HOLE_ASIDE))
        cycle->extras.aside = way_off_wall(work);
    if (post_takes(base, HOLE_SURFACE) &&
        cycle->step + 2 * post_step(base->context->post, NUMBER_LENGTH) >=
            hole_surface(cycle) - cycle->bottom &&
        pecks_down)
        *cycle = (hole){.to = cycle->to,
                        .feed = cycle->feed,
                        .clearance = cycle->clearance,
                        .bottom = cycle->bottom,
                        .dwell = cycle->dwell,
                        .levels_known = true};
    bool ends_apart = has_end && !post_takes(base, HOLE_SURFACE) &&
                      (!ends_where_it_starts(work) || would_feed != cycle->feeds_to_top);
    if (ends_apart)
        cycle->to.axis[AXIS_Z] = cycle->clearance;
    pass_send(base, &op);
    if (ends_apart)
        retract(work, cycle->feeds_to_top);
}

/* The pitch is what counts, so the feed is computed from the speed as it will be written. */
static void fit_tapping_feed(const pass *self, hole *cycle)
{
    double speed = self->state.spindle.speed;
    if (speed <= 0)
        return;
    double pitch = cycle->feed.rate / (cycle->feed.mode == FEED_PER_TURN ? 1 : speed);
    double written = (double)post_count(self->context->post, NUMBER_SPEED, speed) *
                     post_step(self->context->post, NUMBER_SPEED);
    bool by_pitch = cycle->kind == HOLE_RIGID_TAP &&
                    (post_has_event(self->context->post, EVENT_RIGID_TAP) || post_takes(self, FIELD_PITCH));
    cycle->feed =
        by_pitch ? (feed_rate){pitch, FEED_PER_TURN} : (feed_rate){pitch * written, FEED_PER_MINUTE};
}

static bool takes_dwell(const drilling *work)
{
    const post_code code = hole_code(&work->cycle, work->turn);
    return post_writes_for(work->base->context->post, code, FIELD_SECONDS) ||
           post_writes_for(work->base->context->post, code, FIELD_MILLISECONDS);
}

static void send_hole(pass *self, const operation *op)
{
    drilling work = {self, op->at, op->hole, plane_normal(op->hole.flat), self->state.spindle.turn};
    const pose *at = &self->state.position;
    work.cycle.to.stated = 0;
    if (work.cycle.kind != HOLE_BORE_BACK && work.cycle.bottom > work.cycle.clearance)
        diag_refuse(self->context->diag, op->at, "R lies below the bottom of this hole");
    if (work.cycle.kind == HOLE_BORE_BACK && work.cycle.step <= 0)
        diag_refuse(self->context->diag, op->at,
                    "back boring needs a shift Q above zero, for the bar to pass through the hole");
    if (pass_is_checking(self)) {
        expand_motion(&work);
        return;
    }
    if (work.cycle.kind == HOLE_TAP && self->context->set->hole.taps_rigidly)
        work.cycle.kind = HOLE_RIGID_TAP;
    if (hole_is_tap(&work.cycle))
        fit_tapping_feed(self, &work.cycle);
    if (work.cycle.kind == HOLE_RIGID_TAP && work.cycle.dwell > 0 &&
        !(control_has(&work) && takes_dwell(&work))) {
        diag_warn_once(self->context->diag, op->at,
                       "this tap's dwell is left out: the control's rigid tapping has none");
        work.cycle.dwell = 0;
    }
    if (!axis_in(at->known, work.normal) && work.cycle.levels_known &&
        pose_moved(at, &work.cycle.to) & plane_axes(work.cycle.flat))
        diag_warn(self->context->diag, op->at,
                  "the tool crosses to this hole at an unknown height; give %c first",
                  AXIS_LETTERS[work.normal]);
    bool can_peck = control_has(&work) || work.cycle.kind == HOLE_RIGID_TAP;
    if (hole_is_tap(&work.cycle) && work.cycle.step > 0 && !can_peck)
        diag_refuse(self->context->diag, op->at,
                    "this tap pecks, which the control cannot do; remove its Q to tap in one pass");
    if (control_has(&work))
        keep_cycle(&work);
    else
        expand(&work);
}

static void put(sink *in, const operation *op)
{
    if (op->kind == OP_HOLE)
        send_hole((pass *)in, op);
    else
        pass_send((pass *)in, op);
}

const pass_kind canned_cycles_pass = {
    "holes",      "expands the canned cycles (G81 to G89) that the control lacks into moves",
    sizeof(pass), put,
    NULL,         NULL};
