#include "correct/interference/arc.h"

#include "ir/path.h"

enum { FEWEST_PLACES = 8, MOST_PLACES = 2000, MOST_TRIES = 6 };

/* In mm: between two places that are tried; what may stay beyond the sag of the model's facets; and by how
 * much an arc that is not yet clear is moved on. */
static const double spacing = 0.5;
static const double evenness = 0.02;
static const double nudge = 0.002;

/* Shifts are given outward along the radius, and along the normal of the arc's plane. */
static pose off_arc(pose at, const move *arc, vec2 shift)
{
    const vec2 outward = vec2_unit(vec2_sub(pose_in_plane(&at, arc->flat), arc->centre));
    pose_place(&at, arc->flat, vec2_step(pose_in_plane(&at, arc->flat), outward, shift.x));
    at.axis[plane_normal(arc->flat)] += shift.y;
    return at;
}

/* False for one that is mostly along the arc. */
static bool split_shift(const placement *where, const pose *at, const move *arc, vec3 shift, vec2 *found)
{
    const vec3 own = placement_back(where, at, shift);
    const pose ends[2] = {off_arc(*at, arc, (vec2){1, 0}), off_arc(*at, arc, (vec2){0, 1})};
    *found = (vec2){vec3_dot(own, vec3_sub(pose_tip(&ends[0]), pose_tip(at))),
                    vec3_dot(own, vec3_sub(pose_tip(&ends[1]), pose_tip(at)))};
    return vec2_length(*found) >= 0.9 * vec3_length(shift);
}

/* The largest of the shifts along it, if all are alike. */
static bool find_even_shift(const clearing *near, const placement *where, const operation *op, vec2 *found)
{
    const pose from = placement_from(where, &op->move.to);
    const int count = (int)fmin(fmax(path_length(&from, op) / spacing, FEWEST_PLACES), MOST_PLACES);
    const double spread = evenness + (double)near->scene->part.surface.most_sag;
    vec2 least = {HUGE_VAL, HUGE_VAL};
    vec2 most = {-HUGE_VAL, -HUGE_VAL};
    for (int i = 0; i <= count; i++) {
        const pose at = path_pose(&from, op, (double)i / count);
        const remedy needed = remedy_find(near, placement_of(where, &at), (vec3){0, 0, 0});
        vec2 shift;
        if (needed.is_pinched || !split_shift(where, &at, &op->move, needed.shift, &shift))
            return false;
        least = (vec2){fmin(least.x, shift.x), fmin(least.y, shift.y)};
        most = (vec2){fmax(most.x, shift.x), fmax(most.y, shift.y)};
        if (most.x - least.x > spread || most.y - least.y > spread)
            return false;
    }
    *found = (vec2){most.x > -least.x ? most.x : least.x, most.y > -least.y ? most.y : least.y};
    return vec2_length(*found) > 0;
}

static bool try_shift(const clearing *near, placement *where, const pose *from, const operation *op,
                      vec2 shift, moved_arc *found)
{
    if (vec2_distance(pose_in_plane(from, op->move.flat), op->move.centre) + shift.x < evenness)
        return false;
    op_copy(&found->op, op);
    found->from = where->state.position = off_arc(*from, &op->move, shift);
    found->op.move.to = off_arc(op->move.to, &op->move, shift);
    found->shift =
        vec3_sub(placement_of(where, &found->op.move.to).tip, placement_of(where, &op->move.to).tip);
    return !remedy_is_needed(near, where, &found->op, false);
}

bool arc_move_clear(const clearing *near, placement *where, const operation *op, vec3 shift, moved_arc *found)
{
    const pose from = where->state.position;
    vec2 needed;
    vec2 present;
    if (!placement_keeps_axis(where, &op->move.to) || !find_even_shift(near, where, op, &needed))
        return false;
    bool is_clear = split_shift(where, &from, &op->move, shift, &present) &&
                    vec2_length(present) > vec3_length(shift) - 1e-6 &&
                    vec2_length(present) > vec2_length(needed) - nudge &&
                    vec2_distance(present, needed) < evenness / 2 &&
                    try_shift(near, where, &from, op, present, found);
    for (int i = 0; i < MOST_TRIES && !is_clear; i++)
        is_clear = try_shift(near, where, &from, op, vec2_step(needed, vec2_unit(needed), i * nudge), found);
    where->state.position = from;
    return is_clear;
}
