/* For --correct interference: the lift or slide that frees a tool at one place from the part and the
 * fixtures, or else the largest cutter that fits. Places are in work coordinates. */
#ifndef CORRECT_INTERFERENCE_REMEDY_H
#define CORRECT_INTERFERENCE_REMEDY_H

#include "check/motion/collide.h"

typedef struct {
    const scene *scene;
    assembly cutter;
    double allowance;
    struct remaining_stock *remaining; /* only for rapids */
} clearing;

typedef struct {
    vec3 shift;
    double depth;    /* that is left */
    bool is_pinched; /* between walls on both sides of its way, so that only a smaller cutter helps */
    double overlap;  /* with a wall, before any slide */
} remedy;

/* How deep the whole tool enters anything; `least` where it is no deeper. */
double remedy_depth(const clearing *self, const leg *part, double least);
/* The same for a whole move whose way is known. */
bool remedy_is_needed(const clearing *self, const placement *where, const operation *op, bool has_dog_legs);

/* The same for only the cutter and its shank, standing, against only the part. */
double remedy_gouge(const clearing *self, tool_place at, vec3 shift, double least);

/* The way that the tool is lifted: its axis, or a lathe's X. */
vec3 remedy_up(const clearing *self, vec3 axis);
/* How far a leg must be lifted to be clear. */
double remedy_lift(const clearing *self, const leg *part);

/* Slides a flank or a shank off a wall, and lifts anything else. `heading` is the unit direction of the move,
 * or zero. */
remedy remedy_find(const clearing *self, tool_place at, vec3 heading);

/* For a pinched cutter: the largest diameter up to `most` that a slide can free; 0 where none fits. */
double remedy_largest(const clearing *self, tool_place at, vec3 heading, double most);
/* For a pinched taper: the tip diameter that needs no slide, found by taking off twice its overlap until it
 * fits; 0 where none does. */
double remedy_taper(const clearing *self, tool_place at, vec3 heading);

#endif
