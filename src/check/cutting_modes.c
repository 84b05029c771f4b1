/* Checks the modes in which each cut is made: a spindle that a stop may have halted or that runs against the
 * cutter's hand, and a feed that was meant for the other feed mode. */
#include "check/passes.h"

/* In mm a turn, and in mm a minute. */
static const double heaviest_feed = 25;
static const double slowest_feed = 1.5;

typedef struct {
    pass base;
    uint32_t stop_line; /* of a stop that may have halted the spindle; else 0 */
    bool is_hand_seen;  /* since the last change of tool or of the spindle */
    feed_rate seen_feed;
} modes_state;

static faulty_move sight(const modes_state *self, finding_kind kind, location at, bool is_warning)
{
    return (faulty_move){.kind = kind, .is_warning = is_warning, .at = at, .tool = self->base.state.tool};
}

/* An insert's hand depends on how the turret holds it, and a tap's shows in its cycle. */
static void check_hand(const modes_state *self, const operation *op, bool taps)
{
    const machine_state *state = &self->base.state;
    const tool *cutter = tools_find_loaded(&self->base.context->job->tools, state->tool);
    if (!cutter || !tool_has_size(cutter) || !spindle_runs(&state->spindle) ||
        (cutter->hand == HAND_UNSTATED && (cutter->shape == SHAPE_TURN || cutter->pitch > 0 || taps)))
        return;
    const bool is_left = cutter->hand == HAND_LEFT;
    const faulty_move seen = sight(self, FINDING_SPINDLE, op->at, cutter->hand == HAND_UNSTATED);
    if (is_left != (state->spindle.turn == SPINDLE_COUNTER))
        findings_add(self->base.context->found, &seen, "this cuts in %s with a %s-hand cutter%s",
                     is_left ? "M3" : "M4", is_left ? "left" : "right",
                     seen.is_warning ? "; if it is left-handed, give it hand=left" : "");
}

/* A router's speed may be set by hand. */
static void check_speed(const modes_state *self, const operation *op)
{
    const machine_state *state = &self->base.state;
    const faulty_move seen = sight(self, FINDING_SPINDLE, op->at, true);
    if (spindle_runs(&state->spindle) && !state->spindle.has_speed && state->spindle.surface == 0 &&
        state->tool != LOADED_TOOL && !self->base.context->set->tool.manual_change)
        findings_add(self->base.context->found, &seen,
                     "this cuts at whatever speed the spindle last had; give S");
}

static void check_feed(const modes_state *self, const operation *op, feed_rate feed)
{
    const pass_context *context = self->base.context;
    const spindle_state *spindle = &self->base.state.spindle;
    const faulty_move seen = sight(self, FINDING_FEED, op->at, true);
    const tool *cutter = tools_find_loaded(&context->job->tools, self->base.state.tool);
    const double edge = !cutter || !tool_has_size(cutter) ? HUGE_VAL
                        : cutter->shape != SHAPE_TURN     ? cutter->diameter / 2
                        : cutter->cut > 0                 ? cutter->cut
                                                          : USUAL_INSERT_EDGE;
    if (feed.mode == FEED_PER_TURN && (feed.rate >= fmin(edge, heaviest_feed) ||
                                       feed.rate * spindle->speed > context->machine->speed[AXIS_Z]))
        findings_add(context->found, &seen, "this feeds %g %s a turn; was it meant to be a minute?",
                     findings_scaled(context->found, feed.rate), findings_unit(context->found));
    else if (feed.mode == FEED_PER_MINUTE && feed.rate < slowest_feed && spindle_runs(spindle))
        findings_add(context->found, &seen, "this feeds %g %s a minute; was it meant to be a turn?",
                     findings_scaled(context->found, feed.rate), findings_unit(context->found));
}

static void check_cut(modes_state *self, const operation *op)
{
    const feed_rate feed = op->kind == OP_HOLE ? op->hole.feed : op->move.feed;
    const bool is_thread = op->kind == OP_HOLE ? hole_is_tap(&op->hole) : feed.mode == FEED_THREAD;
    if (self->stop_line) {
        const faulty_move seen = sight(self, FINDING_SPINDLE, op->at, true);
        if (!is_thread)
            findings_add(self->base.context->found, &seen,
                         "the stop in line %u may have halted the spindle; start it again before this cut",
                         self->stop_line);
        self->stop_line = 0;
    }
    if (!self->is_hand_seen && (!is_thread || op->kind == OP_HOLE)) {
        check_hand(self, op, is_thread);
        check_speed(self, op);
    }
    if (!is_thread && (feed.rate != self->seen_feed.rate || feed.mode != self->seen_feed.mode))
        check_feed(self, op, feed);
    self->is_hand_seen |= !is_thread || op->kind == OP_HOLE;
    self->seen_feed = feed;
}

/* A post starts the spindle again for a program of another control. */
static void follow_spindle(modes_state *self, const operation *op)
{
    const spindle_state *spindle = &self->base.state.spindle;
    const bool is_started =
        op->kind == OP_SPINDLE && (op->spindle.turn != spindle->turn || op->restated & RESTATED_TURN);
    if (op_is_stop(op) && op->stop.halts_spindle == MAYBE && spindle_runs(spindle) &&
        self->base.context->is_as_written)
        self->stop_line = op->at.line;
    if (is_started || op_is_unforeseen(op) || op->kind == OP_TOOL_CHANGE) {
        self->stop_line = 0;
        self->is_hand_seen = false;
    }
}

static void put(sink *in, const operation *op)
{
    modes_state *self = (modes_state *)in;
    if (op_cuts(op))
        check_cut(self, op);
    else if (!op_is_move(op))
        follow_spindle(self, op);
    pass_send(&self->base, op);
}

static bool is_needed(const pass_context *context)
{
    return !context->machine->is_grinder;
}

const pass_kind cutting_modes_pass = {"modes",
                                      "in a check: finds cuts with the spindle or the feed in the wrong mode",
                                      sizeof(modes_state),
                                      put,
                                      is_needed,
                                      NULL};
