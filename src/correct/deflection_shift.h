/* For --correct deflection: how far to shift the tool at one point (a station) along a cut. */
#ifndef CORRECT_DEFLECTION_SHIFT_H
#define CORRECT_DEFLECTION_SHIFT_H

#include "stock/cutting_load.h"

/* Shifts are along the tool's own +y, and down its axis. */
typedef struct {
    double distance;
    vec3 sideways, down; /* unit, in the move's coordinates */
    double wanted, sink;
    double least, most; /* that keep the tool out of the part */
    wall_band bands[2]; /* with the tool at `wanted` */
    vec2 before;        /* the least and most stock that stays without a correction; NAN in the air */
    double shift;       /* as it is made */
} deflection_shift;

/* What the iteration last made of a first estimate. Starts zeroed. */
typedef struct {
    double first, settled;
    int age; /* in stations */
} deflection_memory;

deflection_shift deflection_shift_find(cutting *cuts, cut_station *at, deflection_memory *last);
/* The least and most stock that stays after its shift. */
vec2 deflection_shift_error(const deflection_shift *self);

#endif
