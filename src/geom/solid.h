/* The convex parts of a tool: a cutter, a shank, a holder, or a lathe's insert. Each is an outline with sharp
 * corners, its core, grown all round by a radius. In the outline x is the radius and y the height above the
 * tip. */
#ifndef GEOM_SOLID_H
#define GEOM_SOLID_H

#include <stdbool.h>

#include "geom/vec2.h"
#include "geom/vec3.h"

/* A solid of revolution, before its corner is rounded. */
typedef struct {
    double bottom, slope; /* the height of its end on the axis, and its rise for each mm of radius */
    double radius, flare; /* of its side at height 0, and the growth for each mm of height */
    double top;           /* where the next part of the tool begins, so this face never shrinks */
    bool is_closed;       /* unless it does cut, as over a neck */
} lathed_form;

/* A parallelogram in the XZ plane, from the centre of its nose. */
typedef struct {
    vec2 nose, edges[2];
} insert_form;

enum { SOLID_MOST_POINTS = 4 };

typedef struct {
    bool is_insert;
    lathed_form lathed;
    insert_form insert;
    double corner; /* the radius that the form's corner, or its nose, has */
    double shrunk; /* by how much it is smaller all round than its form */
    /* What follows from those. */
    vec2 points[SOLID_MOST_POINTS]; /* counter-clockwise */
    double round;
    double widest, lowest, highest; /* of the core */
} solid;

solid solid_lathed(lathed_form form, double corner);
solid solid_insert(insert_form form, double corner);

/* The same form, smaller all round by `depth`, which may be negative. False where nothing is left. */
bool solid_shrink(const solid *whole, double depth, solid *smaller);
/* The most that it can shrink. */
double solid_thickness(const solid *whole);

/* A straight move of a tool whose axis stays. */
typedef struct {
    vec3 from, way, axis;
} sweep;

/* Splits a vector into its radius and its height, and gives the unit direction of the radius. */
static inline vec2 solid_in_outline(const solid *body, vec3 axis, vec3 vector, vec3 *radial)
{
    double height = vec3_dot(vector, axis);
    vec3 across = vec3_step(vector, axis, -height);
    double radius = body->is_insert ? vector.x : vec3_length(across);
    *radial = body->is_insert ? (vec3){1, 0, 0} : vec3_scale(across, radius > 1e-12 ? 1 / radius : 0);
    return (vec2){radius, height};
}

/* The point of the swept core that lies farthest in a direction. */
__attribute__((always_inline)) static inline vec3 solid_farthest(const solid *body, const sweep *travelled,
                                                                 vec3 direction)
{
    const vec3 tip = vec3_step(travelled->from, travelled->way, vec3_dot(travelled->way, direction) > 0);
    const double height = vec3_dot(direction, travelled->axis);
    if (body->widest == 0)
        return vec3_step(tip, travelled->axis, height > 0 ? body->highest : body->lowest);
    vec3 radial;
    const vec2 flat = solid_in_outline(body, travelled->axis, direction, &radial);
    vec2 best = body->points[0];
    for (int i = 1; i < SOLID_MOST_POINTS; i++)
        best = vec2_dot(body->points[i], flat) > vec2_dot(best, flat) ? body->points[i] : best;
    return vec3_step(vec3_step(tip, radial, best.x), travelled->axis, best.y);
}

/* From the swept solid's surface, negative inside; and the direction in which that grows fastest. */
double solid_distance(const solid *body, const sweep *move, vec3 point, vec3 *outward);

/* The corners of a box round the swept solid. */
void solid_bounds(const solid *body, const sweep *move, vec3 *least, vec3 *greatest);

#endif
