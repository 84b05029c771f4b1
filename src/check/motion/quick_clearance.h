/* Shows many short legs to be clear in one test. The tool is grown by as much as the legs stray from their
 * chord; if it is clear along the chord, it is clear along them all. */
#ifndef CHECK_MOTION_QUICK_CLEARANCE_H
#define CHECK_MOTION_QUICK_CLEARANCE_H

#include "check/motion/collisions.h"

/* For up to BATCH_TASK_LEGS legs: sets `is_clear` for some in which the solid, smaller all round by `depth`
 * and raised by `lift`, touches nothing. Of the others nothing is known. */
void quick_clearance(const mesh *shape, const solid *body, double depth, double lift, const batch_leg *legs,
                     size_t count, bool *is_clear);

#endif
