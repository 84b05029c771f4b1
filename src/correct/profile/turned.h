/* For --correct profile: the radius that a lathe program leaves at each of some places along Z. */
#ifndef CORRECT_PROFILE_TURNED_H
#define CORRECT_PROFILE_TURNED_H

#include "correct/passes.h"
#include "ir/recording.h"

typedef struct {
    double radius;   /* NAN where no cut passes */
    double side;     /* the sign of its X */
    int tool;        /* that cuts deepest, and last */
    bool lacks_nose; /* the cut is a taper or an arc, and that tool's nose is not described */
} turned_surface;

typedef struct {
    double z;
    turned_surface sides[2]; /* outside, and in a bore */
} turned_place;

/* The places must be in the order of their Z. Faces, grooves that are plunged, and threads do not count.
 * False, with an error, where the cuts that are in scope have more than one origin. */
bool turned_find(turned_place *places, size_t count, const pass_context *context, const recording *path);

#endif
