/* Where the tool may be when the program has not said: a range for each of the machine's linear axes, counted
 * from the part's origin. An axis that is at home is taken to be clear of all that stands on the machine. */
#ifndef CHECK_MOTION_TOOL_RANGE_H
#define CHECK_MOTION_TOOL_RANGE_H

#include "geom/convex.h"
#include "ir/pose.h"

/* In mm: farther than anything on the machine is from the work. */
#define RANGE_FAR 5000.0
/* In mm: a facing cut passes a lathe's centre by less, so a tool that is farther works from the other side.
 */
#define RANGE_BEYOND_CENTRE 20.0

typedef struct {
    double least[LINEAR_COUNT], greatest[LINEAR_COUNT];
    axis_set away;    /* at a reference point, so their ranges start where the tool is clear */
    axis_set at_home; /* of those, the ones at machine.home, which may be a known place */
} tool_range;

static inline void range_set(tool_range *self, int axis, double least, double greatest)
{
    self->least[axis] = least;
    self->greatest[axis] = greatest;
    self->away &= ~axis_bit(axis);
    self->at_home &= ~axis_bit(axis);
}

static inline tool_range range_at(vec3 point)
{
    return (tool_range){{point.x, point.y, point.z}, {point.x, point.y, point.z}, 0, 0};
}

/* The axes whose position is not exact. */
static inline axis_set range_wide(const tool_range *self)
{
    axis_set wide = 0;
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        wide |= self->greatest[axis] - self->least[axis] > 1e-6 ? axis_bit(axis) : 0;
    return wide;
}

static inline axis_set range_differs(const tool_range *one, const tool_range *other)
{
    axis_set differs = 0;
    for (int axis = 0; axis < LINEAR_COUNT; axis++)
        if (fabs(one->least[axis] - other->least[axis]) + fabs(one->greatest[axis] - other->greatest[axis]) >
            1e-6)
            differs |= axis_bit(axis);
    return differs;
}

static inline convex range_shape(const tool_range *self)
{
    return convex_box(vec3_of(self->least), vec3_of(self->greatest));
}

/* The smallest that holds a shape without a solid. An axis that comes out as it was `before` stays away. */
static inline tool_range range_round(const convex *shape, const tool_range *before)
{
    tool_range found = {0};
    for (int axis = 0; axis < LINEAR_COUNT; axis++) {
        const vec3 along = {axis == AXIS_X, axis == AXIS_Y, axis == AXIS_Z};
        found.least[axis] = vec3_dot(convex_farthest(shape, vec3_scale(along, -1)), along);
        found.greatest[axis] = vec3_dot(convex_farthest(shape, along), along);
    }
    found.away = before->away & ~range_differs(&found, before);
    found.at_home = before->at_home & found.away;
    return found;
}

#endif
