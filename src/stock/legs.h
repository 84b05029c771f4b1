/* Divides a move into straight legs that follow the tool's real path against the part, through arcs, rotary
 * moves and dog-leg rapids. */
#ifndef STOCK_LEGS_H
#define STOCK_LEGS_H

#include "geom/solid.h"
#include "setup/placement.h"
#include "setup/tools/assembly.h"

/* The tip runs straight, and the axis turns evenly. */
typedef struct {
    sweep move;
    vec3 last_axis;
} leg;

static inline bool leg_turns(const leg *part)
{
    return part->move.axis.x != part->last_axis.x || part->move.axis.y != part->last_axis.y ||
           part->move.axis.z != part->last_axis.z;
}

static inline leg leg_between(tool_place from, tool_place to)
{
    bool keeps_axis = vec3_dot(vec3_sub(from.axis, to.axis), vec3_sub(from.axis, to.axis)) < 1e-16;
    return (leg){{from.tip, vec3_sub(to.tip, from.tip), from.axis}, keeps_axis ? from.axis : to.axis};
}

/* A lathe's leg, in the coordinates of its profile. */
leg leg_lay_flat(const leg *part, const assembly *cutter);

typedef void leg_taker(void *context, const leg *part);

/* For a move whose way is known. The legs lie within a micron of it. */
void legs_of_move(const placement *where, const operation *op, bool has_dog_legs, leg_taker *take,
                  void *context);
/* The same, and sets `reached` to the end of each leg before it is taken. */
void legs_with_poses(const placement *where, const operation *op, bool has_dog_legs, leg_taker *take,
                     void *context, pose *reached);

#endif
