/* Finds the stock that stays on faces which the program machines, and the holes that it leaves uncut.
 *
 * Points all over the part are held against the cuts themselves, so a wall is as exact as a floor.
 * docs/checking.md says which faces count as machined. */
#ifndef CHECK_MOTION_LEFTOVER_H
#define CHECK_MOTION_LEFTOVER_H

#include "check/findings.h"
#include "stock/cut_log.h"

/* Warns of what is thicker than `least`. False if memory runs out. */
bool leftover_find(cut_log *cuts, const obstacle *part, const blank *raw, double least, findings *found);

typedef enum { ON_WALL, ON_FLOOR, ON_TURNED_FACE, IN_UNCUT_HOLE } leftover_kind;

/* What stays at one point. */
typedef struct {
    vec3 point;
    double thickness;      /* 0 for nothing */
    const logged_cut *cut; /* the nearest; NULL in an uncut hole */
    leftover_kind kind;
    vec3 middle; /* of such a hole */
    double width;
    bool is_finished_floor, is_raw_floor; /* cut to size; or open to the tool, with no cut above it */
} leftover;

/* leftover_report.c: one finding for each cause. It sorts the list. `spacing` is that of the points. */
void leftover_report(leftover *list, size_t count, const cut_log *cuts, double spacing, findings *found);

#endif
