/* For --correct interference: the moves that it must not change. */
#ifndef CORRECT_INTERFERENCE_LEFT_ALONE_H
#define CORRECT_INTERFERENCE_LEFT_ALONE_H

#include "ir/recording.h"
#include "ir/state.h"
#include "setup/settings.h"

/* Takes each operation in turn. A contour that the control compensates has been found clear, with the move
 * that leaves it. `beside` is the plane in which the control holds the tool off its path, and starts at 0. */
bool left_to_control(axis_set *beside, const machine_state *before, const operation *op, const settings *set);

/* A thread keeps its path, and so do the moves into it and out of it. A model seldom has its threads. */
bool left_for_thread(const recording *path, size_t index);

#endif
