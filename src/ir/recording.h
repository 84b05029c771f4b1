/* A whole stream of operations, kept for a pass that must go through it more than once. */
#ifndef IR_RECORDING_H
#define IR_RECORDING_H

#include "ir/pass.h"

typedef struct {
    op_kind kind;
    location at;
    union {
        move move;
        operation *event; /* of any other kind, with its text behind it */
    };
} recorded;

/* Starts zeroed, and is a sink after recording_start. */
typedef struct {
    sink in;
    recorded *list;
    size_t count, capacity;
    bool out_of_memory;
} recording;

sink *recording_start(recording *self);
void recording_add(recording *self, const operation *op);
/* Gives `room`, or else the operation where it is kept. */
const operation *recording_at(const recording *self, size_t index, operation *room);
void recording_play(const recording *self, sink *out);
/* Leaves it empty, and still a sink. */
void recording_clear(recording *self);

/* For a pass that corrects the whole path: keeps `op`, and at the end sends on what `correct` gives. If that
 * is NULL, or there has been an error, the path goes on as it came. */
void recording_hold(recording *self, const operation *op, pass *owner,
                    const recording *(*correct)(pass *owner));

#endif
