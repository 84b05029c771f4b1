/* Engagement: finds which parts of a tool's cutting edges are in the stock and face the feed. */
#ifndef STOCK_ENGAGE_H
#define STOCK_ENGAGE_H

#include "physics/force.h"
#include "stock/history.h"

/* In mm: less stock than this is the rounding of two passes along one surface. */
#define ENGAGE_SKIN 1.5e-3
/* An element that faces the feed by less than this cosine only rubs. */
#define ENGAGE_FACING 1e-3

/* A tool at one instant. */
typedef struct {
    vec3 tip;
    vec3 frame[3]; /* a mill's own; see physics/force.h */
    vec3 heading;  /* unit */
    vec3 shift;    /* by its bending, of this place and the latest sweeps alike */
} tool_stand;

/* For a point of the tool's surface, which faces one way there. */
static inline bool engage_is_in_stock(history *past, const tool_stand *stand, vec3 point, vec3 normal)
{
    return history_holds(past, vec3_step(vec3_add(point, stand->shift), normal, -ENGAGE_SKIN)) &&
           !history_has_passed(past, stand->tip, stand->frame[2], point, normal);
}

/* A mill forms a surface where its normal is square to the feed. This is that normal, by an angle that runs
 * from 0 on its +y side, under it, to π on the other. */
vec3 engage_grazing(const tool_stand *stand, double angle);
/* `lag` is that of the flutes, which sets how many rings are needed. */
void engage_mill(history *past, const solid *cutter, double lag, const tool_stand *stand, engagement *found);
/* engage_insert.c: in a lathe's flat coordinates. */
void engage_insert(history *past, const solid *insert, const tool_stand *stand, engagement *found);

#endif
