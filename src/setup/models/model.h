/* One model of a part, a fixture or a stock: read from its file or made from its sizes, and placed. */
#ifndef SETUP_MODELS_MODEL_H
#define SETUP_MODELS_MODEL_H

#include "geom/mesh.h"
#include "setup/settings.h"

typedef enum { MODEL_FILE, MODEL_BOX, MODEL_CYLINDER, MODEL_ROUND_PART } model_form;

/* By how it begins: box:, cylinder: or part:. */
model_form model_form_of(const char *given);
/* Turns and then moves. */
transform model_frame(const model_place *place);
/* The millimetres in one unit of a box's, a cylinder's or a margin's sizes. */
double model_unit(const model_place *place);

/* The box round a box or a cylinder, before it is placed. False, with an error, if it has no volume. `role`
 * is what a message calls it. */
bool model_read_sizes(const char *given, const model_place *place, const char *role, vec3 ends[2],
                      diagnostics *diag);

/* Adds the triangles of STL, STEP or a table of sections. A STEP file has its own unit, and is meshed to
 * within `fineness`. */
bool model_read_file(mesh *into, const char *path, double unit, double fineness, diagnostics *diag);

/* Adds its triangles, where they lie on the machine. */
bool model_load(mesh *into, const char *given, const model_place *place, const char *role,
                const settings *set, diagnostics *diag);

/* Whether its facets may be coarser than the allowance. */
bool model_may_be_coarse(const char *given);

#endif
