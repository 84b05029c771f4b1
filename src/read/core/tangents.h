/* Moves that are given by a direction: tangent arcs (CT), and lines at an angle (,A and ANG). */
#ifndef READ_CORE_TANGENTS_H
#define READ_CORE_TANGENTS_H

#include "read/core/core.h"

/* The direction at the end of the last move; an error where there is none. */
bool tangent_direction(const core *self, vec2 *direction);
/* An arc that takes up that direction. */
bool tangent_arc(core *self, const pose *to);
/* A line at an angle from the plane's first axis, and its corner. With one of the plane's axes in `given`,
 * the other is computed. With none, the line ends where it meets the next, which must give both. */
bool tangent_line_at_angle(core *self, pose to, axis_set given, double angle, corner_request blend);

#endif
