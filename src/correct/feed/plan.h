/* For --correct feed: divides the cuts into stretches of a least length, and gives each a feed that changes
 * gradually. */
#ifndef CORRECT_FEED_PLAN_H
#define CORRECT_FEED_PLAN_H

#include "correct/feed/loads.h"

typedef struct {
    double from, to; /* along the cuts */
    double rate;     /* as programmed, mm/min */
    size_t pass;
    bool is_joined; /* to the one before: in one pass, at one programmed feed */
    bool is_fixed, is_in_air;
    double most, factor; /* of that feed: what its loads allow, and what it is given */
} feed_stretch;

/* Starts zeroed. */
typedef struct {
    feed_stretch *list;
    size_t count, capacity;
} feed_plan;

/* False if memory runs out. */
bool feed_plan_divide(feed_plan *self, const feed_loads *loads, size_t moves, const settings *set);
/* Sets each factor from the `most` of all. */
void feed_plan_grade(feed_plan *self, const settings *set);
/* The stretch in which a distance ends. There must be one. */
feed_stretch *feed_plan_at(const feed_plan *self, double distance);
void feed_plan_write(const feed_plan *self, const feed_loads *loads, const recording *path, sink *out);

#endif
