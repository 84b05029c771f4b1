/* The last stage of `tram check`. Takes the moves that the machine will run, with canned cycles expanded, and
 * gives each to the collision test and to the run time. */
#ifndef CHECK_INSPECTION_H
#define CHECK_INSPECTION_H

#include "check/collisions.h"
#include "check/run_time.h"
#include "ir/pass.h"

/* Starts zeroed. */
typedef struct {
    sink in;
    const job *job;
    const scene *scene;
    findings *found;
    diagnostics *diag;
    placement where;
    timing clock;
    stock material;
    uint64_t number; /* of moves so far */
    batch_leg current;
    bool is_mounted, has_cutter, lacks_cutter, is_lost, has_turned, has_fed;
    double pitch; /* that the mounted tool is tapping */
    collision_batch legs;
} inspection;

/* NULL, with an error, if memory runs out. Free it either way. */
sink *inspection_start(inspection *self, const pass_context *context);
/* Judges what is left, and measures the stock. */
void inspection_finish(inspection *self);
void inspection_free(inspection *self);

/* How deep a tool may enter. The legs themselves lie up to a micron off a curve. */
static inline double inspection_allowance(const settings *set)
{
    return fmax(set->check.allowance, 2e-3) + 1e-5;
}

#endif
