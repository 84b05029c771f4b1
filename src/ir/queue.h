/* A look-ahead queue: operations that a pass holds back until it has seen what follows them. */
#ifndef IR_QUEUE_H
#define IR_QUEUE_H

#include "base/diag.h"
#include "ir/op.h"

enum { QUEUE_SIZE = 8192 };

typedef struct {
    operation op;
    char *text; /* the copy that `op` points into */
    /* For the pass's own notes. */
    vec3 direction;
    bool has_direction, is_break;
} queued;

/* Starts zeroed. */
typedef struct {
    size_t first, count;
    queued entries[QUEUE_SIZE];
} queue;

/* There must be room. Gives the new entry, without notes. */
queued *queue_push(queue *self, const operation *op, diagnostics *diag);
void queue_pop(queue *self);
void queue_clear(queue *self);

static inline const queued *queue_at(const queue *self, size_t index)
{
    return &self->entries[(self->first + index) % QUEUE_SIZE];
}

/* Whether the first entry must go now: for room, or because the program has ended. */
static inline bool queue_is_due(const queue *self)
{
    return self->count == QUEUE_SIZE ||
           (self->count > 0 && queue_at(self, self->count - 1)->op.kind == OP_END);
}

#endif
