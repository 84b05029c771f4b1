/* For --correct interference: faults that are the programmer's to mend. */
#ifndef CORRECT_INTERFERENCE_MISTAKE_H
#define CORRECT_INTERFERENCE_MISTAKE_H

#include "correct/interference/remedy.h"

/* For a cut that gouges: what is wrong with its cutter compensation, if a radius or a diameter to one side it
 * would just follow a wall. Else NULL. A shallower cut than `limit` may be meant for a floor. */
const char *mistake_of_side(const clearing *near, const placement *where, const operation *op, double limit);

#endif
