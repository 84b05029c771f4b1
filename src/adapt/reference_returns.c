/* Reference returns (G28, G30) and moves in machine coordinates (G53), for a control that lacks them or gives
 * them another meaning. */
#include "adapt/passes.h"

/* In mm/min. No program cuts in machine coordinates at such a feed: CAM posts write one in place of a rapid.
 */
static const double travel_feed = 5000;

typedef struct {
    pass base;
    bool is_retracted; /* Z is at the top of its travel */
} returns_state;

/* Z rises before anything else moves. */
static void go_by_position(const pass *self, const operation *op)
{
    for (int round = 0; round < 2; round++) {
        operation retract = {.kind = OP_MACHINE_MOVE, .at = op->at};
        retract.place.axes = op->place.axes & (round ? ~axis_bit(AXIS_Z) : axis_bit(AXIS_Z));
        vec3_store(vec3_of(self->context->set->machine.home.axis), retract.place.value);
        if (retract.place.axes)
            sink_put(self->out, &retract);
    }
}

static void go_home(const pass *self, operation op)
{
    const bool has_code = post_has_event(self->context->post, EVENT_HOME);
    if (op.place.number != 1 && (!has_code || post_may(self->context->post, FACT_NO_SECOND_REFERENCE))) {
        diag_warn_once(
            self->context->diag, op.at, "this control keeps no second reference point, so the axes go to %s",
            has_code && !self->context->set->machine.retracts_by_position ? "the first" : "machine.home");
        op.place.number = 1;
    }
    if (!has_code && self->context->post->output.is_own && !op.place.is_added)
        diag_warn_once(self->context->diag, op.at,
                       "this retract is written as a rapid to machine.home; check that the two places agree");
    if (!has_code || (self->context->set->machine.retracts_by_position && op.place.number == 1 &&
                      (op.place.is_added || !self->context->post->output.is_own)))
        go_by_position(self, &op);
    else
        sink_put(self->out, &op);
}

static void move_spindle(const pass *self, operation op)
{
    diag_warn(self->context->diag, op.at,
              "on the source's control this machine position is that of the tool's tip; here it is the "
              "spindle's, so the tool is lower by its length");
    op.place.at_tip = false;
    sink_put(self->out, &op);
}

static bool is_retract(const pass *self, const place *to)
{
    return axis_in(to->axes, AXIS_Z) &&
           to->value[AXIS_Z] >= settings_retract_level(self->context->set, AXIS_Z);
}

/* Where G53 is always a rapid, only a move that plainly cuts nothing may become one. */
static void make_rapid(const returns_state *self, operation *op)
{
    const pass *base = &self->base;
    const place *to = &op->place;
    const bool is_mill = base->context->machine->kind != KIND_LATHE;
    const bool stays_high = self->is_retracted && (!axis_in(to->axes, AXIS_Z) || is_retract(base, to));
    if ((to->feed.mode == FEED_PER_MINUTE && to->feed.rate >= travel_feed) ||
        (is_mill && (stays_high || (to->axes == axis_bit(AXIS_Z) && is_retract(base, to)))))
        diag_warn(base->context->diag, op->at,
                  "this control moves in machine coordinates only at rapid, so this retract or park move "
                  "loses its feed");
    else
        diag_refuse(base->context->diag, op->at,
                    "this control moves in machine coordinates only at rapid, and this slow move may be "
                    "near the work; make it a rapid, or give it in work coordinates");
    op->place.feed = (feed_rate){0, FEED_NONE};
}

static void move_in_machine(const returns_state *self, operation op)
{
    const pass *base = &self->base;
    if (op.place.feed.mode != FEED_NONE && !post_has_event(base->context->post, EVENT_MACHINE_LINE))
        make_rapid(self, &op);
    if (op.place.at_tip && !post_may(base->context->post, FACT_MACHINE_MOVE_KEEPS_LENGTH))
        move_spindle(base, op);
    else
        sink_put(base->out, &op);
}

static void put(sink *in, const operation *op)
{
    returns_state *self = (returns_state *)in;
    if (op->kind == OP_REFERENCE_RETURN && !op->place.own_code && !op->is_implied)
        go_home(&self->base, *op);
    else if (op->kind == OP_MACHINE_MOVE)
        move_in_machine(self, *op);
    else
        sink_put(self->base.out, op);
    if (op->kind <= OP_HOLE || op_is_unforeseen(op))
        self->is_retracted = false;
    else if ((op->kind == OP_REFERENCE_RETURN || op->kind == OP_MACHINE_MOVE) &&
             axis_in(op->place.axes, AXIS_Z))
        self->is_retracted = op->kind == OP_REFERENCE_RETURN || is_retract(&self->base, &op->place);
}

const pass_kind reference_returns_pass = {
    "homes",
    "writes reference returns (G28, G30) in a form that the control has",
    sizeof(returns_state),
    put,
    NULL,
    NULL};
