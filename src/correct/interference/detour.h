/* For --correct interference: replaces a move that gouges by the points of a path that is just clear. */
#ifndef CORRECT_INTERFERENCE_DETOUR_H
#define CORRECT_INTERFERENCE_DETOUR_H

#include "correct/interference/remedy.h"

/* A point of the move, and where the tool is put instead. */
typedef struct {
    double share;
    pose programmed;
    tool_place place;
    vec3 shift;
    double depth;
    bool is_pinched;
    bool is_inherited; /* its shift is what an earlier move has left, or on the way back from that */
} station;

typedef struct detour {
    const clearing *tool;
    const placement *where; /* before the move */
    const operation *op;
    double tolerance, clearance, limit;
    bool has_dog_legs;
    void (*take)(void *context, const station *next);
    void (*pinch)(void *context, tool_place at, vec3 heading);
    void *context;
    /* Its own. */
    pose from;
    vec3 heading;
    double run_lift;
} detour;

/* The end of the move. It stays if it is within the allowance, since the next move may be clear. */
station detour_end(detour *self);
/* `shift` is how far the tool is from the programmed start. Hands on every point but that start. */
void detour_follow(detour *self, vec3 shift);

#endif
