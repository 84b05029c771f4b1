/* Chooses among the rotary angles that give the tool a wanted axis: first by the travel limits, then by the
 * least turning. */
#ifndef ADAPT_ROTARY_SOLUTIONS_H
#define ADAPT_ROTARY_SOLUTIONS_H

#include "setup/machine.h"

/* The sum of the turns between two positions. */
double solutions_travel(const axis_values *from, const axis_values *to);

/* Moves on to the nearest solution, whatever the limits. False where there is none. */
bool solutions_step(const machine *mill, vec3 tool_axis, axis_values *values);
bool solutions_within_limits(const machine *mill, const axis_values *values);

/* A solution for the first of some axes, from which the most of the others can be followed within the limits.
 * `values` comes in as where the machine stands. False where the first is out of reach. */
bool solutions_choose(const machine *mill, const vec3 *axes, size_t count, axis_values *values);

/* How far the tool strays from the shortest way between two axes, halfway, while the rotary axes
 * move evenly. */
double solutions_stray(const machine *mill, vec3 from, vec3 to);

/* A machine that tilts to one side only cannot cross the pole, and must stop on it to turn round. Gives the
 * share of the way at which it does, and the pole; else 0. */
double solutions_forced_stop(const machine *mill, vec3 from, vec3 to, vec3 *pole);

#endif
