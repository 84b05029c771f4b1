/* For --correct deflection: simulates a path, reads the gauges, and tells each node what they ask of its
 * shift. */
#ifndef CORRECT_DEFLECTION_TRIAL_H
#define CORRECT_DEFLECTION_TRIAL_H

#include "correct/deflection/shift.h"
#include "stock/gauges.h"

/* The stock that stays at a place, over its gauges. */
typedef struct {
    float least, most;
    float hasty_most; /* as a gauge's hasty_error */
    float in_part;    /* how deep the cut enters it; below 0 where it does not */
    bool is_moved;    /* a shifted stretch of the path has passed it */
} place_error;

/* Starts zeroed. */
typedef struct {
    const pass_context *context;
    gauges surface;
    shift_plan plan;
    place_error *before, *after; /* of each place */
} deflection_trial;

/* Finds the gauges and the nodes of the programmed path. These two give false after an error. */
bool trial_start(deflection_trial *self, const pass_context *context, const recording *programmed);
/* Fills in `after`. The first path must be the programmed one, which gives `before` too. `spans` are those of
 * its operations along the programmed cuts. */
bool trial_run(deflection_trial *self, const recording *path, const vec2 *spans);
void trial_free(deflection_trial *self);

/* By how much the shifts have made a place's largest error grow. One that has been brought out of the part
 * has gained. */
double trial_harm(const deflection_trial *self, size_t site);

/* The nodes that pass a place within a gap, and so many more either side. */
typedef struct {
    double gap;
    size_t reach;
} blame_range;

/* Marks those nodes of the programmed path for each place that is harmed by more than `least`. */
bool trial_blame(deflection_trial *self, const recording *programmed, double least, blame_range range);

#endif
