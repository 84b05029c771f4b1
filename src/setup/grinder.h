/* A double-disc grinder's geometry, from its machine file and the settings. A quill's position is the
 * distance of a new wheel's centre from the drum's middle plane. It is measured with the heads untilted or,
 * if they are tilted by hand, as they have been set. */
#ifndef SETUP_GRINDER_H
#define SETUP_GRINDER_H

#include "physics/disc.h"
#include "setup/machine.h"

/* The tilts and the land are as the settings give them, and may be NAN. False, with an error, if sizes are
 * missing. */
bool grinder_describe(const machine *mill, const settings *set, disc *wheel, diagnostics *diag);

static inline bool grinder_has_tilt_axes(const machine *mill)
{
    return axis_in(mill->axes, AXIS_A) && axis_in(mill->axes, AXIS_B);
}

static inline double grinder_angle(const disc *wheel, double tilt)
{
    return atan(tilt / (2 * wheel->outer));
}

/* How far tilting about the heads' pivot has brought the wheel's centre toward the part. */
double grinder_lift(const machine *mill, const disc *wheel);

/* The radius of the wheel at which the heads' dresser is clear of the drum. */
static inline double grinder_dresser_clear(const disc *wheel)
{
    return wheel->outer + 10;
}

#endif
