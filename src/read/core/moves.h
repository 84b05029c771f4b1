/* Rapids, lines, arcs and threads (G0 to G3, G33), in any syntax: each is checked, given its feed,
 * and sent. */
#ifndef READ_CORE_MOVES_H
#define READ_CORE_MOVES_H

#include "read/core/core.h"

/* Gives a move its feed and sends it. */
bool core_move(core *self, operation *op);
/* The angle at which a rotary axis ends, from an absolute word. */
double core_rotary_target(const core *self, int axis, double typed);
bool core_rapid(core *self, const pose *to);
/* Moves one axis alone, at rapid. */
bool core_rapid_axis(core *self, int axis, double value, bool known);
bool core_line(core *self, const pose *to);
/* `turns` counts from 1. The plane is the current one. */
bool core_arc(core *self, const pose *to, vec2 centre, bool clockwise, int turns);
bool core_arc_by_radius(core *self, const pose *to, double radius, bool clockwise, int turns);

/* An arc whose sweep is known already; the end must lie on it, within what the control allows. */
bool core_arc_by_sweep(core *self, const pose *to, vec2 centre, double sweep);
/* An arc about any axis, by the right hand; lines, unless that is X, Y or Z. */
bool core_arc_in_space(core *self, const pose *to, vec3 centre, vec3 normal, int turns);
/* Going on from where a faulty block meant to end keeps one fault from spoiling the next arc. */
void core_recover(core *self, const pose *to);
/* A move along a thread. The lead counts along the axis that moves farthest, or else along the path. */
bool core_thread(core *self, const pose *to, double lead, bool along_axis);

#endif
