/* Triangles in a tree of boxes. Nothing depends on which way a triangle faces. */
#ifndef GEOM_MESH_H
#define GEOM_MESH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "geom/transform.h"
#include "geom/vec2.h"

typedef struct {
    float corners[3][3];
    float normal[3]; /* unit; 0 for a triangle without area */
} triangle;

typedef struct {
    float least[3], greatest[3];
    uint32_t first, count; /* its triangles; or with a count of 0, its two children */
} mesh_node;

enum { MESH_DEEPEST = 64 };

/* Starts zeroed. */
typedef struct {
    triangle *triangles;
    size_t count, capacity;
    mesh_node *nodes;
    /* NULL, or for each triangle how far the true face may lie behind it and before it; see facets.h. */
    float (*sags)[2];
    float most_sag;
} mesh;

/* These give false if memory runs out. */
bool mesh_add(mesh *self, vec3 one, vec3 two, vec3 three);
/* A surface of revolution about Z, through points whose x is Z and whose y is the radius. */
bool mesh_add_turned(mesh *self, const vec2 *outline, size_t count, int sides);
bool mesh_add_cylinder(mesh *self, double radius, double bottom, double top, int sides);
bool mesh_add_box(mesh *self, vec3 least, vec3 greatest);
/* Adds another mesh, as it lies in a frame. */
bool mesh_add_moved(mesh *self, const mesh *other, const transform *frame);
bool mesh_finish(mesh *self);
/* The same for both directions of an edge. */
uint64_t mesh_edge_hash(const triangle *facet, int edge);
/* The edges that an odd number of triangles share. */
bool mesh_count_open_edges(const mesh *self, size_t *count);
void mesh_free(mesh *self);

static inline vec3 vec3_of_floats(const float values[3])
{
    return (vec3){(double)values[0], (double)values[1], (double)values[2]};
}

static inline void triangle_corners(const triangle *facet, vec3 corners[3])
{
    for (int i = 0; i < 3; i++)
        corners[i] = vec3_of_floats(facet->corners[i]);
}

/* mesh_queries.c, for a finished mesh. This one must not be empty. */
void mesh_bounds(const mesh *self, vec3 *least, vec3 *greatest);

/* Where the line through a point along one axis meets the surface, in rising order. Gives how many, up to
 * `room`. */
size_t mesh_crossings(const mesh *self, vec3 point, int axis, double *places, size_t room);

/* By the vote of three lines, so that a small hole in the surface does no harm. */
bool mesh_holds(const mesh *self, vec3 point);

/* How far a ray along a unit direction goes before it meets the surface, up to `most`. */
double mesh_ray(const mesh *self, vec3 from, vec3 direction, double most);

/* From a point to the nearest of a triangle. */
vec3 triangle_way_to(const triangle *facet, vec3 point);

/* The numbers of the triangles that come within a distance of a point. Gives how many, up to `room`. */
size_t mesh_near(const mesh *self, vec3 point, double within, uint32_t *found, size_t room);

/* The distance to the surface, and the place; `within` where that is nearer. */
double mesh_nearest(const mesh *self, vec3 point, double within, vec3 *found);

#endif
