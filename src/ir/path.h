/* The curve that one move traces from a given start. */
#ifndef IR_PATH_H
#define IR_PATH_H

#include "geom/offset.h"
#include "ir/op.h"

/* The pose a share of the way along, from 0 to 1. */
pose path_point(const pose *from, const operation *op, double share);

/* The same, but exactly the end at 1, and with a tool axis that turns evenly. */
pose path_pose(const pose *from, const operation *op, double share);

/* Makes `part` the piece of a move between two shares of it. */
void path_part(const pose *from, const operation *op, double first, double last, operation *part);

/* The straight distance over X, Y and Z. */
static inline double path_distance(const pose *from, const pose *to)
{
    double x = to->axis[AXIS_X] - from->axis[AXIS_X];
    double y = to->axis[AXIS_Y] - from->axis[AXIS_Y];
    double z = to->axis[AXIS_Z] - from->axis[AXIS_Z];
    return sqrt(x * x + y * y + z * z);
}

/* The same over A, B and C. */
double path_turn(const pose *from, const pose *to);

/* The length of the tip's path. */
double path_length(const pose *from, const operation *op);

/* How far a thread goes in one turn along the axis that moves farthest. */
double path_pitch(const pose *from, const move *thread);

/* A move as seen in a plane. */
stroke path_stroke(const pose *from, const operation *op, plane flat);
/* Makes a move follow a stroke in its plane; an arc that has lost its sweep becomes a line. */
void path_follow(operation *op, plane flat, const stroke *part);

/* How many chords keep an arc within a tolerance. */
double path_chords(const pose *from, const operation *arc, double tolerance);

/* The least and greatest coordinates that an arc reaches along its plane's two axes. */
void path_arc_bounds(const pose *from, const operation *arc, vec2 *least, vec2 *greatest);

#endif
