#include "check/motion/collide.h"

#include "base/memory.h"

enum { TIP_STEPS = 8 };

/* A wedge shrinks fastest at its point, so past the nose an insert's depth is the least shift that
 * frees it. */
static void deepen_insert(const mesh *profile, const solid *insert, const sweep *travelled, clash *found)
{
    const double slant = sqrt(0.5);
    const vec3 ways[] = {{0, 0, 1},          {1, 0, 0},          {0, 0, -1},
                         {-1, 0, 0},         found->normal,      {slant, 0, slant},
                         {slant, 0, -slant}, {-slant, 0, slant}, {-slant, 0, -slant}};
    double least = INFINITY;
    solid inner;
    /* What only touches it, such as the wall that it has just made, must not hold it. */
    const double skin = 1e-3;
    solid_shrink(insert, skin, &inner);
    for (size_t i = 0; i < COUNT(ways); i++)
        least = fmin(least, clash_lift(profile, &inner, travelled, ways[i], 0) + skin);
    found->depth = fmax(found->depth, least);
}

/* A cutter that has shrunk to nothing is as deep as its tip, at the deepest of a few places. */
static void deepen_by_tip(const obstacle *thing, const solid *piece, const leg *part, clash *found)
{
    for (int left = TIP_STEPS; left >= 0; left--) {
        const double share = leg_turns(part) ? 1 : (double)left / TIP_STEPS;
        vec3 tip = vec3_step(vec3_step(part->move.from, part->move.way, share), part->last_axis,
                             piece->is_insert ? 0 : piece->lathed.bottom);
        vec3 nearest = tip;
        double depth =
            obstacle_holds(thing, tip) ? mesh_nearest(obstacle_mesh(thing), tip, INFINITY, &nearest) : 0;
        if (depth > found->depth)
            *found = (clash){depth, tip, vec3_unit(vec3_sub(nearest, tip)), true, found->excused};
        if (leg_turns(part) || vec3_length(part->move.way) < 1)
            break;
    }
}

bool collide_deepest(const obstacle *thing, const solid *piece, const leg *part, clash *found)
{
    const mesh *shape = obstacle_mesh(thing);
    if (shape->count == 0 ||
        !(leg_turns(part) ? clash_deepest_turning(shape, piece, &part->move, part->last_axis, found)
                          : clash_deepest(shape, piece, &part->move, found)))
        return false;
    if (piece->is_insert && found->depth > piece->corner)
        deepen_insert(shape, piece, &part->move, found);
    else if (found->is_through)
        deepen_by_tip(thing, piece, part, found);
    return true;
}

bool collide_buried(const obstacle *thing, const solid *piece, const leg *part, clash *found)
{
    vec2 middle = vec2_scale(vec2_add(piece->points[0], piece->points[2]), 0.5);
    vec3 within = vec3_step(vec3_add(part->move.from, part->move.way), part->last_axis, middle.y);
    within.x += piece->is_insert ? middle.x : 0;
    if (thing->surface.count == 0 || !obstacle_holds(thing, within) || solid_thickness(piece) <= found->depth)
        return false;
    *found = (clash){solid_thickness(piece), within, part->last_axis, true, 0};
    deepen_by_tip(thing, piece, part, found);
    return true;
}

bool collide_piece(const scene *setup, const obstacle *thing, const assembly *cutter, tool_piece piece,
                   const leg *part, bool may_touch, bool may_be_buried, clash *found)
{
    const solid *body = assembly_piece(cutter, piece, thing == &setup->part);
    const double allowance = assembly_allowance(cutter, piece, thing == &setup->part);
    const double least = found->depth;
    found->depth += allowance;
    const bool enters = cutter->has[piece] && ((may_touch && collide_deepest(thing, body, part, found)) ||
                                               (may_be_buried && collide_buried(thing, body, part, found)));
    found->depth = enters ? found->depth - allowance : least;
    return enters;
}

double collide_stickout(const obstacle *thing, const assembly *cutter, const leg *part, double least)
{
    for (int i = 0; i < cutter->step_count && obstacle_mesh(thing)->count > 0; i++) {
        sweep raised = part->move;
        raised.from = vec3_step(raised.from, raised.axis, cutter->step_heights[i]);
        least = clash_lift(obstacle_mesh(thing), &cutter->holder_at_tip[i], &raised, raised.axis, least);
    }
    return least;
}

const char *collide_name(const scene *setup, const obstacle *thing)
{
    return thing == &setup->part ? "the part"
           : thing->is_turned    ? "the chuck, the tailstock or a fixture"
                                 : "a fixture";
}
