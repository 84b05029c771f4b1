/* The part, stock and fixtures as a grid of points, each of which is tried against the tool. */
#ifndef CRASHES_CRASH_MATERIAL_H
#define CRASHES_CRASH_MATERIAL_H

#include "crashes/crash_cutters.h"

/* The farthest that the tool may move between two calls of crash_material_touch, in mm. */
#define CRASH_STEP 0.5

typedef enum { CUTTING, AT_RAPID, SPINDLE_STILL, INDEXING } tool_action;

enum { CRASH_RANGES = 1 << 16 };

typedef struct {
    point origin;
    double pitch;
    int counts[3];
    unsigned char *points;
    bool all_air[CRASH_RANGES]; /* the ranges of the grid that are known to be empty */
} crash_material;

/* On a lathe the grid is the half section. The caller frees `points`. */
crash_material crash_material_new(const crash_job *job);
crash_material crash_material_copy(const crash_material *original);

/* Takes away the stock that the tool cuts here. Gives NULL, or the harm that it does, and where. */
const char *crash_material_touch(crash_material *self, const placed_tool *placed, tool_action action,
                                 point *where);

#endif
