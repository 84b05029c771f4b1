/* For --correct feed: the loads along a path, and the fastest feed that each station allows. */
#ifndef CORRECT_FEED_LOADS_H
#define CORRECT_FEED_LOADS_H

#include "correct/passes.h"
#include "stock/cutting_load.h"

/* The ratio between two feeds that a load may be given, so that a slow change does not split a move at every
 * station. */
#define FEED_LEVEL 1.06

typedef enum {
    MEETS_AIR,
    MEETS_SURFACE, /* it passes along a wall or a floor, and takes nothing */
    MEETS_STOCK
} station_meeting;

typedef struct {
    double distance;
    size_t move; /* its place among the operations */
    vec3 tip, heading;
    station_meeting meets;
    bool is_held;               /* to its programmed feed at most */
    size_t duty;                /* its place among those */
    double chip, force, growth; /* the force grows as this power of the feed */
    double most;                /* of the programmed feed */
} feed_station;

/* All cuts of one tool at one programmed feed for each tooth, and the most that they have asked of it. */
typedef struct {
    int tool, level;
    double chip, force;
} feed_duty;

/* Of an operation. One without stations has no length. */
typedef struct {
    double from, to; /* along the cuts */
    double minutes, diameter;
    size_t pass;   /* a number that it shares with those that the tool cuts through without a break */
    bool is_fixed; /* its feed is not free */
    bool is_whole; /* it cannot be split */
} feed_move;

/* Starts zeroed. */
typedef struct {
    feed_station *stations;
    size_t count, capacity;
    feed_duty *duties;
    size_t duty_count, duty_capacity;
    feed_move *moves;
    vec3 least, greatest; /* of the stock */
    double peak, chip;
} feed_loads;

/* False after an error. */
bool feed_loads_find(feed_loads *self, const pass_context *context, const recording *path);
void feed_loads_free(feed_loads *self);

/* The largest share of a limit that a load takes, and that limit's setting. */
double feed_strain(const settings *set, const cut_station *at, const load *found, const char **limit);

/* rules.c: gives each station its `most` by what kind of cut it is in. */
void feed_rules_apply(feed_loads *self, const pass_context *context, const recording *path);

#endif
