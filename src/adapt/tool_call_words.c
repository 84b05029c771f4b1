/* Some controls want the speed or the offset in the tool call itself, as in TOOL CALL 1 Z S2000 or T0101.
 * This looks ahead from each tool change to find them. */
#include "adapt/passes.h"
#include "ir/queue.h"

typedef struct {
    pass base;
    queue held; /* from a tool change up to the first move after it */
} tool_call_state;

static void send_held(tool_call_state *self)
{
    operation change = queue_at(&self->held, 0)->op;
    machine_state later = self->base.state;
    bool has_speed = false;
    for (size_t i = 0; i < self->held.count; i++) {
        const operation *next = &queue_at(&self->held, i)->op;
        state_apply(&later, next);
        has_speed |= next->kind == OP_SPINDLE && next->spindle.has_speed;
    }
    change.coming_speed = has_speed ? later.spindle.speed : 0;
    change.coming_register = later.length.kind == LENGTH_AS_FOUND ? change.number : later.length.number;
    pass_send(&self->base, &change);
    for (queue_pop(&self->held); self->held.count > 0; queue_pop(&self->held))
        pass_send(&self->base, &queue_at(&self->held, 0)->op);
}

static void put(sink *in, const operation *op)
{
    tool_call_state *self = (tool_call_state *)in;
    bool ends_wait = op_is_move(op) || op->kind == OP_HOLE || op->kind == OP_TOOL_CHANGE ||
                     op->kind == OP_END || op->kind == OP_PASS_THROUGH;
    /* A mill's speed may come after its first rapids. */
    ends_wait &= op->kind != OP_RAPID || self->base.context->machine->kind == KIND_LATHE;
    if (self->held.count > 0 && (ends_wait || queue_is_due(&self->held)))
        send_held(self);
    if (self->held.count > 0 || op->kind == OP_TOOL_CHANGE)
        queue_push(&self->held, op, self->base.context->diag);
    else
        pass_send(&self->base, op);
}

static bool is_needed(const pass_context *context)
{
    return post_writes(context->post, EVENT_TOOL_CHANGE, FIELD_SPEED) ||
           post_writes(context->post, EVENT_TOOL_CHANGE, FIELD_LENGTH_REGISTER);
}

static void release(pass *base)
{
    queue_clear(&((tool_call_state *)base)->held);
}

const pass_kind tool_call_words_pass = {
    "tool-call-words",
    "looks ahead for the speed and the offset that the control wants in the tool call",
    sizeof(tool_call_state),
    put,
    is_needed,
    release};
