/* Joins a run of holes into one canned cycle. Klartext and Sinumerik programs come to each hole by a rapid of
 * their own, and their taps start and stop the spindle each time. A canned cycle does both itself, so those
 * steps are taken out between two holes. */
#include "adapt/passes.h"

enum { MOST_BETWEEN = 6 };

typedef struct {
    pass base;
    bool is_in_run;
    hole last;
    machine_state source;
    size_t count;
    operation between[MOST_BETWEEN];
} runs_state;

static bool can_wait(const runs_state *self, const operation *op)
{
    const pose *at = &self->base.state.position;
    if (self->count == MOST_BETWEEN || op->kind != OP_RAPID)
        return self->count < MOST_BETWEEN && op->kind == OP_SPINDLE && !op->restated;
    return !pose_moved(at, &self->source.position) && op->move.to.known == at->known &&
           !(pose_moved(at, &op->move.to) & ~(plane_axes(self->last.flat) & at->known));
}

static bool goes_on(const runs_state *self, const hole *next)
{
    const spindle_state *before = &self->base.state.spindle;
    const spindle_state *now = &self->source.spindle;
    bool is_steady = before->turn == now->turn && before->speed == now->speed &&
                     spindle_most(before) == spindle_most(now) && before->surface == now->surface;
    for (size_t i = 0; i < self->count && next->kind != HOLE_RIGID_TAP; i++)
        is_steady &= self->between[i].kind != OP_SPINDLE || self->between[i].spindle.turn == before->turn;
    return is_steady && post_has_code(self->base.context->post, hole_code(next, now->turn)) &&
           next->kind == self->last.kind && next->dwell == self->last.dwell &&
           next->flat == self->last.flat &&
           !(pose_moved(&self->source.position, &next->to) & plane_axes(next->flat));
}

static void follow_run(runs_state *self, const operation *op)
{
    if (can_wait(self, op)) {
        op_copy(&self->between[self->count++], op);
        state_apply(&self->source, op);
        return;
    }
    if (op->kind == OP_HOLE && goes_on(self, &op->hole))
        self->count = 0;
    for (size_t i = 0; i < self->count; i++)
        pass_send(&self->base, &self->between[i]);
    self->count = 0;
    self->is_in_run = false;
}

static void put(sink *in, const operation *op)
{
    runs_state *self = (runs_state *)in;
    if (self->is_in_run)
        follow_run(self, op);
    if (self->is_in_run)
        return;
    /* A hole gives the whole position, so moves outside a run need not be followed. */
    if (op_is_move(op)) {
        sink_put(self->base.out, op);
        return;
    }
    pass_send(&self->base, op);
    if (op->kind == OP_HOLE) {
        self->is_in_run = true;
        self->last = op->hole;
        self->source = self->base.state;
    }
}

static bool is_needed(const pass_context *context)
{
    return post_has_event(context->post, EVENT_HOLE);
}

const pass_kind canned_cycle_runs_pass = {
    "hole-runs",        "joins holes that the source positions one by one into one canned cycle",
    sizeof(runs_state), put,
    is_needed,          NULL};
