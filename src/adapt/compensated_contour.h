/* Computes the path of the cutter's centre under cutter compensation (G41/G42). The cutter rolls round
 * outside corners and stops short in inside ones, so each move is held until the next one in the plane is
 * known. */
#ifndef ADAPT_COMPENSATED_CONTOUR_H
#define ADAPT_COMPENSATED_CONTOUR_H

#include "adapt/passes.h"
#include "geom/offset.h"

enum { CONTOUR_MOST_WAITING = 256 };

typedef struct {
    pass *base;
    plane flat;
    double offset;
    vec2 tip; /* a turning tool's programmed point, from the centre of its nose */

    bool square_entry;
    bool holding, entering;
    operation held;
    stroke part; /* the held move's contour */
    size_t waiting_count;
    operation waiting[CONTOUR_MOST_WAITING]; /* what came after it, and does not move in the plane */
} contour;

void contour_start(contour *self, pass *base, const cutter_compensation *compensation);
/* A move in the plane; `from` is its start on the contour. */
void contour_add_move(contour *self, const pose *from, const operation *op);
/* Anything else. */
void contour_add_other(contour *self, const operation *op);
/* Leaves the cutter beside the last point. */
void contour_finish(contour *self);

#endif
