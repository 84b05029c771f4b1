#include "correct/interference/mistake.h"

#include "ir/path.h"

/* In mm: the gap within which a cutter follows a wall, and the shortest move that shows it. */
static const double following = 0.05;
static const double shortest = 1;

static bool follows_wall(const clearing *near, const placement *where, const operation *op, double aside,
                         double depth)
{
    static const double shares[] = {0.3, 0.5, 0.7};
    const pose from = placement_from(where, &op->move.to);
    for (size_t i = 0; i < 3; i++) {
        const pose ends[2] = {path_pose(&from, op, shares[i]), path_pose(&from, op, shares[i] + 1e-4)};
        const tool_place at = placement_of(where, &ends[0]);
        const vec3 left = vec3_cross(at.axis, vec3_sub(placement_of(where, &ends[1]).tip, at.tip));
        if (vec3_length(left) < 1e-4 * shortest || remedy_gouge(near, at, (vec3){0, 0, 0}, depth) <= depth)
            return false;
        const vec3 shift = vec3_scale(vec3_unit(left), aside);
        const vec3 nearer = vec3_step(shift, vec3_unit(left), copysign(2 * following, -aside));
        if (remedy_gouge(near, at, shift, following) > following ||
            remedy_gouge(near, at, nearer, following / 2) <= following / 2 ||
            remedy_gouge(near, at, vec3_scale(shift, 0.5), following) <= following)
            return false;
    }
    return true;
}

const char *mistake_of_side(const clearing *near, const placement *where, const operation *op, double limit)
{
    const double radius = near->cutter.sizes.diameter / 2;
    const tool_shape shape = near->cutter.sizes.shape;
    /* Another shape meets a wall at a radius that depends on its depth. */
    if ((shape != SHAPE_FLAT && shape != SHAPE_BULL) || radius < 4 * following)
        return NULL;
    if (follows_wall(near, where, op, 2 * radius, following) ||
        follows_wall(near, where, op, -2 * radius, following))
        return "the cutter runs on the wrong side of the part's wall here; are G41 and G42 swapped?";
    /* A facing pass may well have its centre on the edge. */
    const double depth = fmin(limit, 0.9 * radius);
    if (follows_wall(near, where, op, radius, depth) || follows_wall(near, where, op, -radius, depth))
        return "the cutter's centre runs along the part's wall here; is cutter compensation (G41/G42) "
               "missing?";
    return NULL;
}
