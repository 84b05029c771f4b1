/* Surfaces given as points on sections, such as the sides and the hub of a channel between two blades. */
#ifndef SETUP_MODELS_SECTIONS_H
#define SETUP_MODELS_SECTIONS_H

#include "base/diag.h"
#include "geom/mesh.h"

/* Reads a table with the columns surface, section, x, y and z, and adds the surfaces through its points. */
bool sections_read(mesh *into, const char *path, double unit, diagnostics *diag);

#endif
