/* For --correct interference: keeps an arc whose whole run has one fault, with another radius or height. */
#ifndef CORRECT_INTERFERENCE_ARC_H
#define CORRECT_INTERFERENCE_ARC_H

#include "correct/interference/remedy.h"

typedef struct {
    pose from;
    operation op;
    vec3 shift; /* of its end, against the part */
} moved_arc;

/* False where no such arc is clear, or it would leave much more stock than a path of straight moves. `shift`
 * is how far the tool is from the programmed start; it stays there if it can. `where` is left as it was. */
bool arc_move_clear(const clearing *near, placement *where, const operation *op, vec3 shift,
                    moved_arc *found);

#endif
