/* The values that a Klartext block gives: Cartesian and polar coordinates, a cycle's value, and
 * Q parameters. */
#include <stdio.h>

#include "read/core/moves.h"
#include "read/klartext/klartext.h"

static const char *const absolute_names[AXIS_COUNT] = {"X", "Y", "Z", "A", "B", "C"};
static const char *const relative_names[AXIS_COUNT] = {"IX", "IY", "IZ", "IA", "IB", "IC"};

static bool take_amount(phrase *words, const char *name, bool is_angle, double *amount)
{
    if (!is_angle)
        return phrase_length(words, name, amount);
    bool given = phrase_value(words, name, amount);
    *amount *= given ? DEGREE : 1;
    return given;
}

axis_set klartext_take_axes(const klartext *self, phrase *words, pose *to)
{
    axis_set given = 0;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        double value = 0;
        bool is_rotary = axis >= LINEAR_COUNT;
        bool is_absolute = take_amount(words, absolute_names[axis], is_rotary, &value);
        if (!is_absolute && !take_amount(words, relative_names[axis], is_rotary, &value))
            continue;
        if (is_rotary && to->by_vector)
            *to =
                (pose){{to->axis[AXIS_X], to->axis[AXIS_Y], to->axis[AXIS_Z]}, to->known, to->stated, false};
        if (is_absolute && is_rotary && axis_in(to->known, axis))
            value = self->shortest_way ? to->axis[axis] + remainder(value - to->axis[axis], FULL_TURN)
                                       : core_rotary_target(&self->core, axis, value + self->wound[axis]);
        else if (is_absolute)
            value += self->wound[axis];
        pose_set(to, axis, is_absolute ? value : to->axis[axis] + value,
                 is_absolute || axis_in(to->known, axis));
        to->stated |= (uint8_t)(is_absolute ? axis_bit(axis) : 0);
        given |= axis_bit(axis);
    }
    return given;
}

bool klartext_has_pole(const klartext *self)
{
    const core *interpreter = &self->core;
    return pose_knows(&self->pole, plane_axes(self->pole_plane)) ||
           diag_error(interpreter->diag, interpreter->at, "this needs a known centre; give CC first");
}

bool klartext_take_polar(klartext *self, phrase *words, pose *to, double *sweep)
{
    core *interpreter = &self->core;
    plane flat = self->pole_plane;
    if (!klartext_has_pole(self))
        return false;
    if ((!phrase_has(words, "PR") || !phrase_has(words, "PA")) && !pose_knows(to, plane_axes(flat)))
        return diag_refuse(interpreter->diag, interpreter->at,
                           "this polar move counts from a position that is unknown");
    vec2 pole = pose_in_plane(&self->pole, flat);
    vec2 spoke = vec2_sub(pose_in_plane(to, flat), pole);
    double radius = vec2_length(spoke);
    double angle = atan2(spoke.y, spoke.x);
    double more = 0;
    phrase_length(words, "PR", &radius);
    phrase_length(words, "IPR", &more);
    take_amount(words, "PA", true, &angle);
    take_amount(words, "IPA", true, sweep);
    pose_place(to, flat, vec2_step(pole, (vec2){cos(angle + *sweep), sin(angle + *sweep)}, radius + more));
    to->known |= plane_axes(flat);
    return true;
}

bool klartext_take_target(klartext *self, phrase *words, pose *to)
{
    klartext_take_axes(self, words, to);
    return !phrase_has(words, "PR PA IPR IPA") || klartext_take_polar(self, words, to, &(double){0});
}

double klartext_take_last_value(phrase *words)
{
    const int last = words->line->term_count - 1;
    for (int i = 0; i <= last; i++)
        if (i == last || value_is_vacant(words->values[i]))
            phrase_use(words, i);
    return last > 0 ? words->values[last] : VALUE_VACANT;
}

double klartext_parameter(const klartext *self, int number)
{
    char name[NAME_SIZE];
    double value = 0;
    snprintf(name, sizeof name, "_q%d", number);
    return variables_get(self->core.variables, (variable){.name = name}, &value) ? value : VALUE_UNKNOWN;
}
