/* APT coordinate systems (CSYS, MSYS) and the tool's axis (TLAXIS): from the file's numbers to the working
 * plane. */
#include "read/apt/apt.h"
#include "read/core/frames.h"

vec3 apt_place(const apt *self, vec3 given, bool is_point)
{
    const core *interpreter = &self->core;
    if (self->lathe_axes == AXES_XY)
        given = (vec3){given.y, given.z, given.x};
    transform frame = transform_join(transform_inverse(&interpreter->state.tilt.frame), self->placing);
    if (!is_point)
        return transform_direction(&frame, given);
    return transform_point(&frame, vec3_step(self->shift, given, unit_in_mm(interpreter->units)));
}

vec3 apt_point(apt *self, const double numbers[LINEAR_COUNT])
{
    core *interpreter = &self->core;
    if (interpreter->units == UNITS_UNSTATED)
        core_assume_units(interpreter, 1);
    if (core_is_lathe(interpreter) && self->lathe_axes == AXES_UNSEEN &&
        (numbers[AXIS_Y] != 0 || numbers[AXIS_Z] != 0))
        self->lathe_axes = numbers[AXIS_Z] == 0 ? AXES_XY : AXES_ZX;
    return apt_place(self, vec3_of(numbers), true);
}

bool apt_is_along_z(vec3 direction)
{
    return hypot(direction.x, direction.y) < 1e-6 * direction.z;
}

bool apt_face_tool(apt *self)
{
    vec3 axis = transform_direction(&self->placing, self->tool_axis);
    if (core_is_lathe(&self->core) || apt_is_along_z(apt_place(self, self->tool_axis, false)))
        return true;
    return frame_set_tilt(
        &self->core,
        (tilted_plane){.frame = apt_is_along_z(axis) ? transform_none() : transform_facing(axis)});
}

bool apt_point_tool(apt *self, const double numbers[LINEAR_COUNT])
{
    core *interpreter = &self->core;
    if (vec3_length(vec3_of(numbers)) < 1e-6)
        return diag_error(interpreter->diag, interpreter->at, "the tool's axis has no direction");
    self->tool_axis = vec3_unit(vec3_of(numbers));
    return apt_is_along_z(apt_place(self, self->tool_axis, false)) ||
           frame_set_tilt(interpreter, (tilted_plane){.frame = transform_none()});
}

void apt_set_tool_axis(apt *self, const record *next)
{
    int first = span_is(next->major, "FROM") ? LINEAR_COUNT : 0;
    record_take_numbers(next, first);
    if (next->number_count < first + LINEAR_COUNT)
        return;
    record_take_numbers(next, LINEAR_COUNT);
    apt_point_tool(self, next->numbers + first);
}

void apt_set_system(apt *self, transform system)
{
    core *interpreter = &self->core;
    if (!self->has_system)
        self->first_system = system;
    self->has_system = true;
    transform placing = transform_join(transform_inverse(&self->first_system), system);
    vec3_store(vec3_scale(vec3_of(placing.shift), unit_in_mm(interpreter->units)), placing.shift);
    if (!transform_is_none(&placing))
        diag_warn_once(interpreter->diag, interpreter->at,
                       "this is another coordinate system; its moves are placed in the first one, as for a "
                       "single clamping");
    self->placing = placing;
}
