/* All the cuts of a program, kept so that they can be held against the part afterwards. */
#ifndef STOCK_CUT_LOG_H
#define STOCK_CUT_LOG_H

#include "stock/legs.h"

typedef struct {
    solid body;
    int number;
} logged_cutter;

typedef struct {
    float from[3], way[3], axis[3];
    uint32_t cutter, line;
} logged_cut;

/* Starts zeroed. */
typedef struct {
    logged_cutter *cutters;
    size_t cutter_count, cutter_capacity;
    logged_cut *cuts;
    size_t count, capacity;
    const source *file; /* of the lines; cuts in any other have none */
    /* A box round each few cuts in their order, round each pair of those, and so on. The root is the second.
     */
    struct cut_box *boxes;
    size_t first_leaf;
    bool out_of_memory;
} cut_log;

/* For the cuts that follow. A tap counts up to its crests, which `sizes` gives. */
void cut_log_mount(cut_log *self, const assembly *cutter, const tool *sizes);
void cut_log_add(cut_log *self, const leg *part, location at);
/* Makes it ready for cut_log_nearest. False if memory has run out. */
bool cut_log_finish(cut_log *self);
void cut_log_free(cut_log *self);

static inline sweep cut_sweep(const logged_cut *cut)
{
    return (sweep){vec3_of_floats(cut->from), vec3_of_floats(cut->way), vec3_of_floats(cut->axis)};
}

typedef struct {
    vec3 point;
    vec3 facing;   /* cuts that lie behind this direction are passed over; may be 0 */
    double band;   /* if above 0, so are cuts whose tip lies farther below the point */
    double enough; /* the search ends at a cut that is this near */

    double distance;       /* given as the farthest that matters; below 0 within a cut */
    vec3 toward;           /* unit */
    const logged_cut *cut; /* given as one that is likely to be near, or NULL; NULL if none is found */
} cut_search;

void cut_log_nearest(const cut_log *self, cut_search *search);

#endif
