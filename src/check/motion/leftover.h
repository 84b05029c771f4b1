/* Finds the stock that stays on faces which the program machines, and the holes that it leaves uncut.
 *
 * Points all over the part are held against the cuts themselves, so a wall is as exact as a floor. A face
 * counts as machined where its nearest cut passes squarely in front of it, within the blank. So the rounding
 * in a sharp corner does not count, nor a ball's scallops, nor a face that another set-up makes. */
#ifndef CHECK_MOTION_LEFTOVER_H
#define CHECK_MOTION_LEFTOVER_H

#include "check/findings.h"
#include "stock/cut_log.h"

/* Warns of what is thicker than `least`. False if memory runs out. */
bool leftover_find(cut_log *cuts, const obstacle *part, const blank *raw, double least, findings *found);

/* What stays at one point. */
typedef struct {
    vec3 point;
    double thickness;      /* 0 for nothing */
    const logged_cut *cut; /* NULL in a hole whose middle is not cut */
    bool is_floor;
    vec3 middle; /* of such a hole, seen along it */
    double width;
} leftover;

/* leftover_report.c: one finding for each cause. It sorts the list. `spacing` is that of the points. */
void leftover_report(leftover *list, size_t count, const cut_log *cuts, double spacing, findings *found);

#endif
