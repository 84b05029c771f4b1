#include "ir/recording.h"

#include <string.h>

#include "base/memory.h"

static void put(sink *in, const operation *op)
{
    recording_add((recording *)in, op);
}

sink *recording_start(recording *self)
{
    self->in.put = put;
    return &self->in;
}

static operation *copy_event(const operation *op)
{
    operation borrowed = *op;
    const span *text = op_text(&borrowed);
    operation *copy = memory_zeroed(sizeof *copy + (text ? text->length + 1 : 0));
    if (copy)
        *copy = *op;
    if (copy && text && text->length > 0)
        op_text(copy)->start = memcpy(copy + 1, text->start, text->length);
    return copy;
}

void recording_add(recording *self, const operation *op)
{
    recorded next = {.kind = op->kind, .at = op->at};
    self->out_of_memory = self->out_of_memory || !memory_make_room((void **)&self->list, &self->capacity,
                                                                   self->count + 1, sizeof next);
    if (op_is_move(op))
        next.move = op->move;
    else if (!self->out_of_memory)
        self->out_of_memory = !(next.event = copy_event(op));
    if (!self->out_of_memory)
        self->list[self->count++] = next;
}

const operation *recording_at(const recording *self, size_t index, operation *room)
{
    const recorded *kept = &self->list[index];
    if (kept->kind > OP_ARC)
        return kept->event;
    room->kind = kept->kind;
    room->at = kept->at;
    room->move = kept->move;
    return room;
}

void recording_play(const recording *self, sink *out)
{
    operation room = {0};
    for (size_t i = 0; i < self->count; i++)
        sink_put(out, recording_at(self, i, &room));
}

void recording_clear(recording *self)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->list[i].kind > OP_ARC)
            memory_free(self->list[i].event);
    memory_free(self->list);
    *self = (recording){.in = self->in};
}

void recording_hold(recording *self, const operation *op, pass *owner,
                    const recording *(*correct)(pass *owner))
{
    recording_add(self, op);
    if (op->kind != OP_END)
        return;
    diagnostics *const diag = owner->context->diag;
    sink *const out = owner->out; /* `correct` may point it at a recording of its own */
    const recording *corrected = self->out_of_memory || diag->errors > 0 ? NULL : correct(owner);
    const recording *sent = corrected ? corrected : self;
    if (sent->out_of_memory)
        diag_out_of_memory(diag);
    else
        recording_play(sent, out);
}
