/* Engagement: finds which parts of a tool's cutting edges are in the stock and face the feed. */
#ifndef STOCK_ENGAGE_H
#define STOCK_ENGAGE_H

#include "physics/force.h"
#include "stock/history.h"

/* A tool at one instant. */
typedef struct {
    vec3 tip;
    vec3 frame[3]; /* a mill's own; see physics/force.h */
    vec3 heading;  /* unit */
    vec3 shift;    /* by a correction, of this place and the latest sweeps alike */
} tool_stand;

/* `lag` is that of the flutes, which sets how many rings are needed. */
void engage_mill(history *past, const solid *cutter, double lag, const tool_stand *stand, engagement *found);
/* In a lathe's flat coordinates. */
void engage_insert(history *past, const solid *insert, const tool_stand *stand, engagement *found);

#endif
