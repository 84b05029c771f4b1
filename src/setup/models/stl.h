/* STL files, in ASCII or binary. */
#ifndef SETUP_MODELS_STL_H
#define SETUP_MODELS_STL_H

#include "base/diag.h"
#include "base/platform.h"
#include "geom/mesh.h"

enum { STL_LEAST_BYTES = 84, STL_MOST_BYTES = 1000 << 20 };

/* Adds the file's triangles to a mesh. `unit` is the millimetres in one of the file's units. */
bool stl_read(mesh *into, const char *path, double unit, diagnostics *diag);

/* The same for the bytes of a binary one, which are at least its header. */
bool stl_read_binary(mesh *into, span bytes, const char *path, double unit, diagnostics *diag);

/* In binary. Gives 0 or an errno value. */
int stl_write(const mesh *shape, draft *file);

#endif
