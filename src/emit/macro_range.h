/* A parametric program must hold for any measured values within their ranges. This gives the variants of
 * those values that are tried, and the form in which an arc is written so that it holds for them all. */
#ifndef EMIT_MACRO_RANGE_H
#define EMIT_MACRO_RANGE_H

#include "emit/post.h"
#include "read/macro/macro.h"

enum { RANGE_MOST_MEASURED = 8 };

/* Shifts that differ by less, in mm, are the same. */
#define SAME_SHIFT 1e-4
/* A radius places the middle of an arc ever worse toward a half circle, so it is used up to a quarter. */
#define WIDEST_BY_RADIUS (HALF_TURN / 2 + 1e-3)
/* In mm. Between nearer ends, a control that works in single precision may take a sliver for a full circle or
 * the other way round. */
#define LEAST_CHORD 0.02

/* Variants count from 1, and 0 stands for the values as given. Gives 0 where no other needs to be tried. */
int range_last_variant(const macro_set *macros);
/* Replaces the measured values in `inputs`. */
void range_set_variant(const macro_set *macros, int variant, macro_inputs *inputs);

/* All is 0 for an arc that the correction only shifts, and for any arc if the post has no radius to give. */
typedef struct {
    double radius;    /* as written, in mm, where the ends shift unequally in the plane; 0 keeps the centre */
    bool rises;       /* they shift unequally along the plane's normal, so the block names that axis too */
    bool needs_lines; /* the control has no arc that would do; the rest is then 0 */
} computed_arc;

/* `inputs` has the values of the present tool. */
computed_arc range_arc_form(const post *target, const settings *set, const macro_set *macros,
                            const macro_inputs *inputs, const pose *from, const move *arc, diagnostics *diag);

#endif
