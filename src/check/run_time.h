/* Run time, as a control that looks ahead would take it: each axis keeps to its speed and acceleration, and a
 * corner is taken as fast as an arc that stays within the blending tolerance. Degrees count
 * as millimetres. */
#ifndef CHECK_RUN_TIME_H
#define CHECK_RUN_TIME_H

#include "ir/state.h"
#include "setup/machine.h"

enum { TIMING_BLOCKS = 2048 };

/* Millimetres and seconds. */
typedef struct {
    double length, speed, acceleration;
    double entry; /* the square of the fastest speed at its start */
} timed_block;

/* Starts zeroed, but for the first two. */
typedef struct {
    const machine *machine;
    const settings *set;
    path_mode path;
    double direction[AXIS_COUNT];
    size_t count;
    timed_block blocks[TIMING_BLOCKS];
    double seconds;
} timing;

/* `before` is the machine before the operation. A move whose length is unknown takes no time. */
void timing_add(timing *self, const machine_state *before, const operation *op);
/* The spindle's rev/min in a move. */
double timing_turns(const timing *self, const machine_state *before, const move *go);
/* Brings the machine to a stop, and gives the seconds since this was last called. */
double timing_take(timing *self);

#endif
