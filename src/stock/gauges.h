/* Gauges: points of the surface that a rigid tool finally leaves. Each notes how near the real tool comes, so
 * it shows the stock that stays after all passes. Those along one line of contact form a place, such as the
 * height of a wall. They are in the stock's coordinates. */
#ifndef STOCK_GAUGES_H
#define STOCK_GAUGES_H

#include "stock/formed.h"

typedef struct {
    float point[3], normal[3]; /* into the work */
    float rigid;               /* what a rigid tool leaves over the point: 0, or a little below */
    float spare;               /* how much deeper a cut may go before it is in the part */
    /* The stock that stays: if the tool springs back as it turns each corner, and if it is gone too soon. */
    float error, hasty_error;
    uint32_t finisher; /* for their user: the last pass along it */
} gauge;

typedef struct {
    uint32_t first, count; /* of the gauges */
    location at;           /* of the move that forms it */
    float distance;        /* along the cuts */
    float wall_share;      /* a thin wall there gives so many times as much as the tool; else 0 */
    bool is_spared;        /* by --only */
} gauge_place;

/* Starts zeroed. */
typedef struct {
    gauge *list;
    size_t count, capacity;
    gauge_place *places;
    size_t place_count, place_capacity;
    /* A grid in plan. The places of a cell are in `sorted`, from its start to the next cell's. */
    uint32_t *starts, *sorted;
    int columns, rows;
    vec2 corner;
    double cell, widest; /* the second: of a place, in plan */
} gauges;

/* Follows a path through the stock with a rigid tool. False, with an error, if that fails. */
bool gauges_find(gauges *self, const pass_context *run, const recording *path);
void gauges_free(gauges *self);

/* Visits the places that may lie in a box, and some more. */
void gauges_visit(const gauges *self, vec3 least, vec3 greatest, void (*visit)(void *context, size_t place),
                  void *context);

#endif
