/* A rotary axis that rolls over takes the short way to an angle. A move of half a turn or more is split, so
 * that it turns the intended way whether the axis rolls over or not. */
#include "adapt/passes.h"
#include "ir/path.h"

enum { MOST_STEPS = 1000000 };

/* A rapid ends at the same angle either way, and the source's own control is given what the source typed. */
static axis_set axes_in_doubt(const pass *self, const operation *op)
{
    const machine *mill = self->context->machine;
    if (op->kind == OP_RAPID || !post_may(self->context->post, FACT_ROTARY_ROLLS_OVER))
        return mill->rolls_over;
    return mill->rolls_over |
           (mill->may_roll_over & ~(self->context->post->output.is_own ? op->move.to.stated : 0U));
}

static void split(pass *self, const operation *op, int steps)
{
    const pose from = self->state.position;
    operation part;
    op_copy(&part, op);
    part.move.sweep = op->kind == OP_ARC ? op->move.sweep / steps : 0;
    part.move.feed.rate *= op->move.feed.mode == FEED_INVERSE_TIME ? steps : 1;
    for (int i = 1; i <= steps; i++) {
        part.move.to = i < steps ? path_point(&from, op, (double)i / steps) : op->move.to;
        pass_send(self, &part);
    }
}

static void put(sink *in, const operation *op)
{
    pass *self = (pass *)in;
    const pose *from = &self->state.position;
    double turn = 0;
    if (op_is_move(op) && op->move.to.known == from->known)
        for (axis_set axes = axes_in_doubt(self, op) & from->known; axes; axes &= axes - 1)
            turn = fmax(turn, fabs(op->move.to.axis[axis_first(axes)] - from->axis[axis_first(axes)]));
    const double steps = floor(turn / (HALF_TURN - 0.01 * DEGREE)) + 1;
    if (steps > 1 && steps <= MOST_STEPS)
        split(self, op, (int)steps);
    else
        pass_send(self, op);
}

static bool is_needed(const pass_context *context)
{
    return context->machine->rolls_over ||
           (context->machine->may_roll_over && post_may(context->post, FACT_ROTARY_ROLLS_OVER));
}

const pass_kind rollover_pass = {
    "rollover",   "splits long turns of a rotary axis that may take the short way",
    sizeof(pass), put,
    is_needed,    NULL};
