/* The reader's last step: takes operations from the program's own frame (G52, G68, G51, TRANS, cycle 7 and
 * their like) to work coordinates, and sends them on. */
#ifndef READ_CORE_WORK_COORDINATES_H
#define READ_CORE_WORK_COORDINATES_H

#include "ir/state.h"

struct core;

typedef struct {
    transform programmed; /* the program's own frame */
    transform folded;     /* a tilted plane that keeps Z, and so needs no rotary axis */
    transform whole;
    bool is_set;        /* the two together change something */
    machine_state work; /* as it has been handed on */
} frame_state;

/* `from` is where a move starts, as programmed. */
void work_coordinates_put(struct core *self, const pose *from, const operation *op);
/* After a change of either part of the frame. False, with an error, if that is absurd. */
bool work_coordinates_update(struct core *self);

#endif
