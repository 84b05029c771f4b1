/* The sag of a coarse mesh: how far the smooth face that a run of facets stands for lies off each of them.
 *
 * Facets plainly stand for a smooth face where three or more of like width meet at small angles. A flat face
 * beside a fillet, a chamfer and the sides of an octagon have no sag. */
#ifndef GEOM_FACETS_H
#define GEOM_FACETS_H

#include "geom/mesh.h"

/* Gives a finished mesh its sags, unless it has too many triangles to be coarse. These give false if memory
 * runs out. */
bool facets_measure(mesh *self);
/* The same for a lathe's profile, whose triangles are lines in the XZ plane. */
bool facets_measure_profile(mesh *self);

enum { FACETS_MOST_RETREATS = 32 };

/* The shifts that take a point of the true face to the facets near a point, one for each. Gives how many. */
size_t facets_retreats(const mesh *self, vec3 point, vec3 retreats[FACETS_MOST_RETREATS]);

#endif
