/* Spindle speed limits (G50 S, LIMS, G26). The reader has already lowered each fixed speed (G97) that a limit
 * applies to. This writes the limit in a form that the control has. Where the control would apply it to a
 * fixed speed and the source did not, the limit is raised to that speed. */
#include "adapt/passes.h"

static void put(sink *in, const operation *op)
{
    pass *self = (pass *)in;
    if (op->kind != OP_SPINDLE) {
        sink_put(self->out, op);
        return;
    }
    operation fitted = *op;
    spindle_state *spindle = &fitted.spindle;
    if (!post_writes(self->context->post, EVENT_SPINDLE, SPINDLE_LIMIT)) {
        spindle->cap = spindle_most(spindle);
        spindle->limit = 0;
    }
    /* Such a cap cannot be taken back. */
    if (spindle->cap == 0 && post_may(self->context->post, FACT_CAP_STANDS_ALONE))
        spindle->cap = self->state.spindle.cap;
    if (spindle->has_speed && spindle->cap > 0 &&
        post_must_allow_for(self->context->post, FACT_CAP_HOLDS_FIXED_SPEED))
        spindle->cap = fmax(spindle->cap, spindle->speed);
    pass_send(self, &fitted);
}

static bool is_needed(const pass_context *context)
{
    return post_writes(context->post, EVENT_SPINDLE, SPINDLE_CAP) ||
           post_writes(context->post, EVENT_SPINDLE, SPINDLE_LIMIT);
}

const pass_kind speed_limits_pass = {
    "speeds",     "writes a spindle speed limit (G50 S, LIMS) in a form that the control has",
    sizeof(pass), put,
    is_needed,    NULL};
