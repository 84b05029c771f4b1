/* Reference returns (G28, G30) and moves in machine coordinates (G53), for a control that lacks them or gives
 * them another meaning. */
#include "adapt/passes.h"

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

static void put(sink *in, const operation *op)
{
    const pass *self = (const pass *)in;
    if (op->kind == OP_REFERENCE_RETURN)
        go_home(self, *op);
    else if (op->kind == OP_MACHINE_MOVE && op->place.at_tip &&
             !post_may(self->context->post, FACT_MACHINE_MOVE_KEEPS_LENGTH))
        move_spindle(self, *op);
    else
        sink_put(self->out, op);
}

const pass_kind reference_returns_pass = {
    "homes", "writes reference returns (G28, G30) in a form that the control has", sizeof(pass), put, NULL,
    NULL};
