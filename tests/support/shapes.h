/* Each cutter's distance from a point by its own plain formula, to judge the product's geometry by. */
#ifndef SUPPORT_SHAPES_H
#define SUPPORT_SHAPES_H

#include <math.h>

#include "geom/vec2.h"
#include "geom/vec3.h"

/* The rim of a cone or cylinder whose end may be a cone too, with a rounded corner between. Its top is far
 * away. */
typedef struct {
    const char *description;
    double radius, corner, flare, point; /* the last two are angles from the axis, and from square to it */
} shape;

enum { SHAPES = 6 };

static inline shape shape_at(int index)
{
    const shape all[SHAPES] = {{"flat,d=6,cut=60", 3, 0, 0, 0},
                               {"ball,d=6,cut=60", 3, 3, 0, 0},
                               {"bull,d=8,corner=1.5,cut=60", 4, 1.5, 0, 0},
                               {"taper,d=6,top=18,cut=60", 3, 0, atan(0.1), 0},
                               {"taper,d=6,top=18,corner=1,cut=60", 3, 1, atan(0.1), 0},
                               {"drill,d=8,point=120,cut=60", 4, 0, 0, 30 * DEGREE}};
    return all[index];
}

/* Negative inside. */
static inline double shape_distance(const shape *cutter, vec3 tip, vec3 axis, vec3 point)
{
    double height = vec3_dot(vec3_sub(point, tip), axis);
    double radius = vec3_length(vec3_across(vec3_sub(point, tip), axis));
    double side =
        (radius - cutter->radius) * cos(cutter->flare) - height * sin(cutter->flare) + cutter->corner;
    double end = radius * sin(cutter->point) - height * cos(cutter->point) + cutter->corner;
    /* Beyond both faces' ends the nearest point is the rim. */
    double cosine = sin(cutter->flare + cutter->point);
    if (side > cosine * end && end > cosine * side)
        return sqrt((side * side + end * end - 2 * cosine * side * end) / (1 - cosine * cosine)) -
               cutter->corner;
    if (radius * cos(cutter->point) + height * sin(cutter->point) < 0 && cutter->point > 0)
        return hypot(radius, height);
    return fmax(side, end) - cutter->corner;
}

/* The least of a convex function between two bounds, by golden sections. */
static inline double least_between(double (*value)(void *context, double at), void *context, double low,
                                   double high)
{
    const double share = 0.381966011250105;
    double inner[2] = {low + share * (high - low), high - share * (high - low)};
    double values[2] = {value(context, inner[0]), value(context, inner[1])};
    for (int i = 0; i < 24; i++) {
        int worse = values[1] > values[0];
        *(worse ? &high : &low) = inner[worse];
        inner[worse] = inner[!worse];
        values[worse] = values[!worse];
        inner[!worse] = worse ? low + share * (high - low) : high - share * (high - low);
        values[!worse] = value(context, inner[!worse]);
    }
    return fmin(values[0], values[1]);
}

#endif
