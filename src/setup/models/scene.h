/* What stands on the machine: the part, the fixtures and the blank, in the program's first work offset.
 *
 * For a lathe each is also laid flat as its profile, in the XZ plane with the spindle's axis along x and the
 * radius along z. An insert then stands upright, like a mill's cutter. */
#ifndef SETUP_MODELS_SCENE_H
#define SETUP_MODELS_SCENE_H

#include "geom/mesh.h"
#include "setup/job.h"
#include "setup/models/bodies.h"

/* Empty where none is given. */
typedef struct {
    mesh surface;
    mesh profile;
    bool is_turned;
} obstacle;

typedef struct {
    enum { BLANK_NONE, BLANK_BOX, BLANK_CYLINDER, BLANK_MESH } kind;
    vec3 least, greatest;
    mesh surface;
    double doubt; /* by how much it may be off, where an earlier set-up has left it */
} blank;

/* Makes the finished mesh of a box or a cylinder, and nothing of another blank. False if memory runs out. */
bool blank_mesh(const blank *raw, int sides, mesh *into);

/* Starts zeroed. */
typedef struct scene {
    obstacle part, fixtures;
    blank stock;
    machine_bodies bodies; /* loaded apart, and only for a check */
} scene;

/* And lies within reach of a machine. */
static inline bool blank_has_volume(vec3 least, vec3 greatest)
{
    const vec3 size = vec3_sub(greatest, least);
    return fmin(size.x, fmin(size.y, size.z)) > 1e-3 && vec3_length(least) + vec3_length(size) < 1e6;
}

/* Free it whether or not this succeeds. */
bool scene_load(scene *self, const job *given, bool is_lathe, diagnostics *diag);
void scene_free(scene *self);

/* The diagonal of a box round it all. */
double scene_size(const scene *self);

/* The mesh that tools are tested against. */
static inline const mesh *obstacle_mesh(const obstacle *self)
{
    return self->is_turned ? &self->profile : &self->surface;
}

/* Between a lathe's work coordinates and its flat ones, either way. */
static inline vec3 scene_lay_flat(vec3 point)
{
    return (vec3){point.z, 0, point.x};
}

/* The same as a transform. */
static inline transform scene_flat_frame(void)
{
    return (transform){{{0, 0, 1}, {0, 1, 0}, {1, 0, 0}}, {0, 0, 0}};
}

/* For a point in the coordinates of that mesh. */
bool obstacle_holds(const obstacle *self, vec3 point);

#endif
