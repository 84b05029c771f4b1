/* For --correct profile: the diameters that were measured, and their errors from the program's own. */
#ifndef CORRECT_PROFILE_MEASURED_H
#define CORRECT_PROFILE_MEASURED_H

#include "correct/profile/turned.h"
#include "geom/spline.h"

enum { PROFILE_MOST_TOOLS = 16 };

typedef struct {
    double z, diameter;
    uint32_t line;
    int tool;     /* that has cut it */
    double error; /* of the diameter; NAN for a reading that is left out */
} measured_diameter;

/* Starts zeroed. */
typedef struct {
    measured_diameter *list; /* in the order of their Z */
    turned_place *places;    /* of each */
    vec2 *errors;            /* by Z, for one tool after another */
    size_t count, capacity, used;
    bool is_in_bore;
    /* Each tool has its own offset and wear, and so its own error. */
    struct {
        int number;
        double side; /* 1, or -1 where it cuts at a negative X */
        spline error;
    } tools[PROFILE_MOST_TOOLS];
    size_t tool_count;
} measured_profile;

/* Reads the job's table. False after an error. */
bool measured_load(measured_profile *self, const pass_context *context, const recording *path);
void measured_free(measured_profile *self);

#endif
