/* Each tool's shape, as a plain formula for how far a point lies outside it. */
#ifndef CRASHES_CRASH_CUTTERS_H
#define CRASHES_CRASH_CUTTERS_H

#include "crashes/crash_job.h"

/* In work coordinates. */
typedef struct {
    const job_tool *tool;
    point tip, axis;
    bool work_spins;
} placed_tool;

/* Negative inside, where it is the depth. Outside, it is never more than the true distance. */
typedef struct {
    double cutter;
    double body; /* the shank, bar and holder */
} tool_distance;

tool_distance crash_tool_distance(const placed_tool *placed, point at);

#endif
