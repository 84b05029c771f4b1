#include "read/core/tangents.h"

#include "read/core/moves.h"

bool tangent_direction(const core *self, vec2 *direction)
{
    const corner_state *corners = &self->corners;
    if (!corners->has_last || corners->last_flat != self->flat)
        return diag_error(self->diag, self->at, "this needs the direction of a move in the plane before it");
    *direction = stroke_direction(&corners->last, corners->last.end);
    return true;
}

bool tangent_arc(core *self, const pose *to)
{
    vec2 direction = {0};
    if (!tangent_direction(self, &direction))
        return false;
    vec2 start = pose_in_plane(&self->state.position, self->flat);
    vec2 chord = vec2_sub(pose_in_plane(to, self->flat), start);
    double aside = vec2_cross(direction, chord);
    if (fabs(aside) < SAME_POINT)
        return vec2_dot(direction, chord) > 0
                   ? core_line(self, to)
                   : diag_error(self->diag, self->at, "no arc from this tangent reaches that point");
    return core_arc(self, to, vec2_step(start, vec2_left(direction), vec2_dot(chord, chord) / (2 * aside)),
                    aside < 0, 1);
}

static bool send_line(core *self, const pose *to, corner_request blend)
{
    if (blend.kind != BLEND_NONE)
        corners_expect(self);
    return core_line(self, to) && corners_request(self, blend);
}

bool tangent_line_at_angle(core *self, pose to, axis_set given, double angle, corner_request blend)
{
    corner_state *corners = &self->corners;
    plane flat = self->flat;
    corners_start(self);
    given &= plane_axes(flat);
    vec2 start = pose_in_plane(&self->state.position, flat);
    vec2 end = pose_in_plane(&to, flat);
    vec2 direction = {cos(angle), sin(angle)};
    bool closes = corners->has_open_line;
    corners->has_open_line = !given && !closes;
    if (!pose_knows(&self->state.position, plane_axes(flat)))
        return diag_refuse(self->diag, self->at, "a line at an angle must start from a known position");
    if (corners->has_open_line) {
        corners->open_angle = angle;
        corners->open_corner = blend;
        return true;
    }
    if (closes != (given == plane_axes(flat)))
        return diag_error(self->diag, self->at,
                          "an angle goes with one end coordinate; or with none, and then the next block "
                          "gives both and its angle");
    curve one = {start, closes ? (vec2){cos(corners->open_angle), sin(corners->open_angle)} : direction, 0};
    curve other = {end,
                   closes                              ? direction
                   : axis_in(given, plane_first(flat)) ? (vec2){0, 1}
                                                       : (vec2){1, 0},
                   0};
    vec2 crossing;
    if (fabs(vec2_cross(one.direction, other.direction)) < 1e-6 ||
        !curve_crossing(&one, &other, end, &crossing))
        return diag_error(self->diag, self->at, "a line at this angle never gets there");
    pose point = closes ? self->state.position : to;
    pose_place(&point, flat, crossing);
    return send_line(self, &point, closes ? corners->open_corner : blend) &&
           (!closes || send_line(self, &to, blend));
}
