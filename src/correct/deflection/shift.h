/* For --correct deflection: the shift of the path at each station, and what the gauges ask of it. */
#ifndef CORRECT_DEFLECTION_SHIFT_H
#define CORRECT_DEFLECTION_SHIFT_H

#include "correct/passes.h"
#include "stock/bent_cut.h"

/* Of a shift, which is below 0 away from `toward`. */
typedef struct {
    double least, most;
} shift_range;

/* A corner has two, at one distance: for the way in and for the way out. */
typedef struct {
    double distance;
    location at;
    vec3 toward;  /* the surface, in the stock's coordinates; zero where none is near */
    vec3 in_move; /* the same in the move's */
    int rank;     /* of that surface: the highest that is met gives the direction */
    known_bend found;
    bool finishes; /* it is the last to pass some gauge */
    bool is_fixed, is_doubted;
    double shift, wanted, tried; /* the last in the attempt before */
    shift_range exact;    /* that leaves no stock and cuts no deeper; `least` is the greater for a band */
    shift_range harmless; /* that makes no place worse */
    shift_range allowed;  /* that keeps the tool out of the part */
} shift_node;

/* Starts zeroed. */
typedef struct {
    shift_node *nodes;
    size_t count, capacity;
    vec2 *spans; /* of each operation along the cuts, from and to; NAN for one that is no part of a cut */
} shift_plan;

/* The last node that lies no farther along. */
size_t shift_plan_find(const shift_plan *self, double distance);
/* Forgets what the gauges have asked. */
void shift_plan_reset(shift_plan *self);
/* Sets the shifts by what they have asked since. Gives the root mean square of the changes. */
double shift_plan_choose(shift_plan *self, const settings *set);
/* Marks so many nodes either side of one. */
void shift_plan_doubt(shift_plan *self, size_t index, size_t reach);
/* Leaves the marked nodes only a share of their shifts. */
void shift_plan_retreat(shift_plan *self, double share);
void shift_plan_free(shift_plan *self);

/* A path with those shifts, and the span of each of its operations along the source's cuts. Starts zeroed. */
typedef struct {
    recording path;
    vec2 *spans;
    size_t capacity;
    double farthest;
} shifted_path;

/* path.c. False, with an error, if memory runs out. */
bool shifted_path_make(shifted_path *self, const shift_plan *plan, const recording *programmed,
                       const pass_context *context);
void shifted_path_free(shifted_path *self);

#endif
