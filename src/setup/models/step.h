/* STEP files. Open CASCADE meshes them in a program of its own, tram-step, so the library needs no C++. */
#ifndef SETUP_MODELS_STEP_H
#define SETUP_MODELS_STEP_H

#include "base/diag.h"
#include "geom/mesh.h"

/* By its name or its first line. */
bool step_is_file(const char *path);
/* Adds triangles in mm that lie within `fineness` of the file's faces. */
bool step_read(mesh *into, const char *path, double fineness, diagnostics *diag);

#endif
