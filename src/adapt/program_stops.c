/* Program stops (M0, M1), which halt the spindle and the coolant on some controls only. Adds M5 and M9 before
 * the stop, or M3 and M8 after it, so that it does what it did on the source's control. */
#include "adapt/passes.h"

/* When something that the stop has halted is switched on again, unless the source does so first. One that may
 * have stood still in the source too is started no sooner than it is needed. */
typedef enum { NOT_DUE, DUE_AT_MOVE, DUE_AT_CUT } restart;

typedef struct {
    pass base;
    restart spindle_due, coolant_due;
    spindle_state spindle; /* as the source has them */
    coolant_state coolant;
} stops_state;

/* Gives the stop the target's effect, and says whether the source's needs a code before it. */
static bool fit(const post *control, fact which, bool runs, certainty *halts, restart *due)
{
    const certainty meant = *halts;
    if (control->output.is_own && meant != NEVER)
        return false;
    *halts = post_may(control, which) ? ALWAYS : NEVER;
    if (meant == ALWAYS)
        *due = NOT_DUE;
    else if (runs && (meant == MAYBE || *halts == ALWAYS))
        *due = meant == MAYBE ? DUE_AT_CUT : DUE_AT_MOVE;
    return runs && meant != NEVER && control->facts.of[which] != ALWAYS;
}

static void stop(stops_state *self, operation op)
{
    pass *base = &self->base;
    const machine_state before = base->state;
    operation off = {.kind = OP_SPINDLE, .at = op.at, .spindle = before.spindle};
    off.spindle.turn = SPINDLE_OFF;
    self->spindle = self->spindle_due ? self->spindle : before.spindle;
    self->coolant = self->coolant_due ? self->coolant : before.coolant;
    if (fit(base->context->post, FACT_STOP_HALTS_SPINDLE, spindle_runs(&before.spindle),
            &op.stop.halts_spindle, &self->spindle_due))
        pass_send(base, &off);
    if (fit(base->context->post, FACT_STOP_HALTS_COOLANT, coolant_runs(&before.coolant),
            &op.stop.halts_coolant, &self->coolant_due))
        pass_send(base, &(operation){.kind = OP_COOLANT, .at = op.at});
    pass_send(base, &op);
}

static bool is_due(restart due, const operation *op)
{
    return due != NOT_DUE && (op_cuts(op) || op_is_unforeseen(op) ||
                              (due == DUE_AT_MOVE && (op->kind == OP_RAPID || op->kind == OP_DWELL)));
}

/* False for an operation that only changes the speed of a spindle that waits. */
static bool restart_for(stops_state *self, const operation *op)
{
    pass *base = &self->base;
    if (self->spindle_due && op->kind == OP_SPINDLE && op->spindle.turn == self->spindle.turn &&
        !(op->restated & RESTATED_TURN)) {
        self->spindle = op->spindle;
        return false;
    }
    if (is_due(self->spindle_due, op))
        pass_send(base, &(operation){.kind = OP_SPINDLE,
                                     .restated = RESTATED_TURN | RESTATED_SPEED,
                                     .at = op->at,
                                     .spindle = self->spindle});
    if (is_due(self->coolant_due, op))
        pass_send(base, &(operation){.kind = OP_COOLANT, .at = op->at, .coolant = self->coolant});
    if (is_due(self->spindle_due, op) || op->kind == OP_SPINDLE || op->kind == OP_ORIENT ||
        op->kind == OP_TOOL_CHANGE)
        self->spindle_due = NOT_DUE;
    if (is_due(self->coolant_due, op) || op->kind == OP_COOLANT)
        self->coolant_due = NOT_DUE;
    return true;
}

static void put(sink *in, const operation *op)
{
    stops_state *self = (stops_state *)in;
    if ((self->spindle_due || self->coolant_due) && !restart_for(self, op))
        return;
    if (op_is_move(op))
        sink_put(self->base.out, op);
    else if (op_is_stop(op) && !op->stop.is_pause)
        stop(self, *op);
    else
        pass_send(&self->base, op);
}

const pass_kind program_stops_pass = {"stops",
                                      "makes M0 and M1 halt the spindle and coolant as the source's do",
                                      sizeof(stops_state),
                                      put,
                                      NULL,
                                      NULL};
