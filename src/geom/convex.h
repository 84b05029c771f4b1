/* Any convex shape that the checks need, and the least gap between such a shape and others. A gap here is
 * never too large, and is 0 only where the shapes meet. */
#ifndef GEOM_CONVEX_H
#define GEOM_CONVEX_H

#include "geom/mesh.h"
#include "geom/solid.h"
#include "geom/transform.h"

enum { CONVEX_MOST_SPANS = 6 };

/* A point or a triangle, moved both ways along each span; with a solid, all that the solid covers while its
 * tip is anywhere in that. */
typedef struct {
    vec3 corners[3];
    int corner_count;
    vec3 spans[CONVEX_MOST_SPANS];
    int span_count;
    const solid *body; /* may be NULL */
    vec3 axis;
} convex;

convex convex_box(vec3 least, vec3 greatest);
convex convex_moved(const convex *shape, const transform *frame);
/* Leaves out the solid's rounding. */
vec3 convex_farthest(const convex *shape, vec3 direction);

/* The gap from something to a convex shape, or `within` if it is wider. */
typedef double gap_measure(const void *thing, const convex *shape, double within);

/* gjk.c: a gap_measure whose `thing` is another convex shape. */
double convex_gap(const void *thing, const convex *shape, double within);

/* The gap from something to the surface of a mesh. */
double convex_gap_to_mesh(const mesh *surface, gap_measure *measure, const void *thing, double within);

/* The state of a search through nested boxes. */
typedef struct {
    gap_measure *measure;
    const void *thing;
    double least, found; /* the gap lies between these */
} gap_search;

/* Whether what lies within a box must be measured. */
bool gap_search_enters(gap_search *search, vec3 least, vec3 greatest);
void gap_search_take(gap_search *search, const convex *shape);

#endif
