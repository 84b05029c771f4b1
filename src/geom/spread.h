/* Points all over a mesh: half of them spread by area, and half by triangle, so that small features have
 * some. */
#ifndef GEOM_SPREAD_H
#define GEOM_SPREAD_H

#include "geom/mesh.h"

typedef struct {
    uint32_t triangle;
    double weights[3]; /* of its corners */
} mesh_point;

/* Gives how many, up to `room`, in the order of the triangles. */
size_t spread_points(const mesh *self, mesh_point *points, size_t room);
vec3 spread_place(const mesh *self, const mesh_point *point);
double spread_area(const mesh *self);

#endif
