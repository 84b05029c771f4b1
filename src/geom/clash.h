/* Where a swept solid enters the surface of a mesh, how deep, and how far it must move to be clear. */
#ifndef GEOM_CLASH_H
#define GEOM_CLASH_H

#include "geom/mesh.h"
#include "geom/solid.h"

typedef struct {
    double depth;    /* by how much the solid must shrink all round to be clear */
    vec3 at;         /* on the mesh */
    vec3 normal;     /* out of the mesh, toward the solid */
    bool is_through; /* it shrinks to nothing first, so the depth is a least value */
    double excused;  /* the deepest that it enters within the sag of the mesh's facets */
} clash;

bool clash_touches(const mesh *obstacle, const solid *body, const sweep *move);

/* True, and `found` is replaced, if the solid enters deeper than `found` says. A depth counts from the smooth
 * face that the facets stand for, where the mesh has sags. */
bool clash_deepest(const mesh *obstacle, const solid *body, const sweep *move, clash *found);

/* The same for a move in which the axis turns evenly to `last_axis`. */
bool clash_deepest_turning(const mesh *obstacle, const solid *body, const sweep *move, vec3 last_axis,
                           clash *found);

/* The least distance from `least` on, along a unit direction, at which the sweep is clear. */
double clash_lift(const mesh *obstacle, const solid *body, const sweep *move, vec3 direction, double least);

#endif
