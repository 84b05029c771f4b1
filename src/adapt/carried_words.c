/* Keeps M-codes and tuning words in the block of their move. Earlier passes may have split that move, so the
 * words are put just before its first or last part, for the emitter to join them to it. Another control gets
 * them in a block of their own. */
#include "adapt/passes.h"

enum { MOST_HELD = 16 };

typedef struct {
    pass base;
    size_t count;
    operation words[MOST_HELD];
    bool has_last;
    operation last; /* of the block's moves so far */
} block_words_state;

static void send_words(block_words_state *self, block_part which, block_part as)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        operation *next = &self->words[i];
        if (next->part == which) {
            next->part = (uint8_t)as;
            sink_put(self->base.out, next);
        } else {
            self->words[kept++] = *next;
        }
    }
    self->count = kept;
}

static void send_last(block_words_state *self)
{
    if (self->has_last)
        sink_put(self->base.out, &self->last);
    self->has_last = false;
}

static void end_block(block_words_state *self)
{
    send_words(self, AT_MOVE_START, APART);
    if (self->has_last && self->base.context->post->output.is_own)
        send_words(self, AT_MOVE_END, AT_MOVE_END);
    send_last(self);
    send_words(self, AT_MOVE_END, APART);
}

static bool is_motion(const operation *op)
{
    return op_is_move(op) || op->kind == OP_HOLE || op->kind == OP_REFERENCE_RETURN ||
           op->kind == OP_MACHINE_MOVE;
}

static void put(sink *in, const operation *op)
{
    block_words_state *self = (block_words_state *)in;
    const bool waits = op_is_carried(op) && op->part != APART;
    if (self->count > 0 &&
        (op->at.line != self->words[0].at.line || op->at.file != self->words[0].at.file ||
         op->kind == OP_END || self->count == MOST_HELD || (self->has_last && !is_motion(op))))
        end_block(self);
    if (waits) {
        self->words[self->count++] = *op;
    } else if (self->count > 0 && is_motion(op)) {
        send_last(self);
        send_words(self, AT_MOVE_START, self->base.context->post->output.is_own ? AT_MOVE_START : APART);
        op_copy(&self->last, op);
        self->has_last = true;
        if (self->count == 0)
            send_last(self);
    } else {
        sink_put(self->base.out, op);
    }
}

const pass_kind carried_words_pass = {"block-words",
                                      "keeps M-codes and tuning words in the block of their move",
                                      sizeof(block_words_state),
                                      put,
                                      NULL,
                                      NULL};
