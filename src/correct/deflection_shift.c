#include "correct/deflection_shift.h"

#include "check/motion/collide.h"

enum { MOST_ROUNDS = 8, MOST_AGE = 16 };

/* For so many stations, a first estimate within this share of an earlier one is taken to settle as
 * that did. */
static const double alike = 0.2;

/* In mm: a shift that has settled, and one that is too small to change the engagement. */
static const double settled = 4e-4;
static const double slight = 3e-3;
/* Of the allowance; the rest is for the tolerance. */
static const double allowed_share = 0.6;

static vec2 error_of(const wall_band bands[2], double shift, double down)
{
    vec2 whole = {NAN, NAN};
    for (int side = 0; side < 2; side++)
        if (bands[side].extent > 0) {
            const vec2 error = cutting_error(&bands[side], side ? -shift : shift, down);
            whole = (vec2){fmin(whole.x, error.x), fmax(whole.y, error.y)};
        }
    return whole;
}

vec2 deflection_shift_error(const deflection_shift *self)
{
    return error_of(self->bands, self->shift, self->sink);
}

/* Against the middle of the band. Between two walls, each counts by its height. */
static void evaluate(cutting *cuts, cut_station *at, double shift, deflection_shift *found)
{
    const wall_band *bands = found->bands;
    found->bands[0] = found->bands[1] = (wall_band){0};
    if (cutting_engage(cuts, at, vec3_scale(at->stand.frame[1], shift)))
        cutting_bands(cuts, at, found->bands);
    const double extent = fmax(bands[0].extent + bands[1].extent, 1e-12);
    found->wanted = (bands[1].extent * (bands[1].least + bands[1].most) -
                     bands[0].extent * (bands[0].least + bands[0].most)) /
                    (2 * extent);
    found->sink = -(bands[0].extent * bands[0].sink + bands[1].extent * bands[1].sink) / extent;
}

static clash depth_at(const cutting *cuts, const cut_station *at, vec3 shift, double least)
{
    const tool_place moved = {vec3_add(at->stand.tip, shift), at->stand.frame[2]};
    leg here = leg_between(moved, moved);
    clash found = {.depth = least};
    if (cuts->scene->part.is_turned)
        here = leg_lay_flat(&here, &cuts->cutter);
    collide_deepest(&cuts->scene->part, &cuts->cutter.pieces[PIECE_CUTTER], &here, &found);
    found.normal = cuts->scene->part.is_turned ? scene_lay_flat(found.normal) : found.normal;
    return found;
}

/* How far the tool may stand toward one side, up to `reach`, and be no deeper in the part than is allowed. */
static double room_toward(const cutting *cuts, const cut_station *at, vec3 direction, double reach)
{
    const double allowed =
        depth_at(cuts, at, (vec3){0}, allowed_share * cuts->job->set.check.allowance).depth;
    for (int round = 0; round < MOST_ROUNDS && reach > 0; round++) {
        const clash found = depth_at(cuts, at, vec3_scale(direction, reach), allowed + settled);
        if (found.depth <= allowed + settled)
            return round == 0 ? HUGE_VAL : reach;
        reach -= (found.depth - allowed) / fmax(-vec3_dot(found.normal, direction), 0.2);
    }
    return 0;
}

static void keep_out_of_part(const cutting *cuts, const cut_station *at, deflection_shift *found)
{
    double bounds[2];
    for (int side = 0; side < 2; side++) {
        const double bent = found->bands[side].extent > 0 ? found->bands[side].most : 0;
        const double reach = bent + fabs(found->wanted) + fabs(found->bands[!side].most) + slight;
        bounds[side] =
            reach > 0 ? room_toward(cuts, at, vec3_scale(at->stand.frame[1], side ? -1 : 1), reach) - bent
                      : HUGE_VAL;
    }
    found->most = bounds[0];
    found->least = -bounds[1];
}

/* The shift changes the engagement, and so the shift that is wanted. */
static void iterate(cutting *cuts, cut_station *at, deflection_shift *result)
{
    const double limit = cuts->job->set.deflection.limit;
    deflection_shift found = *result;
    double tried[2] = {0, found.wanted};
    double missed = found.wanted;
    for (int round = 0; round < MOST_ROUNDS && fabs(missed) > (round ? settled : slight); round++) {
        const deflection_shift earlier = found;
        const double shift = clamped(tried[1], -limit, limit);
        if (shift == tried[0])
            break;
        evaluate(cuts, at, shift, &found);
        if (isnan(error_of(found.bands, 0, 0).x)) {
            found = earlier;
            break;
        }
        /* By the secant, which is trusted only while it leads on gently. */
        const double next_miss = found.wanted - shift;
        const double slope = clamped((missed - next_miss) / (shift - tried[0]), 0.3, 3);
        tried[0] = shift;
        found.wanted = tried[1] = shift + next_miss / slope;
        missed = next_miss * fabs(1 - slope);
    }
    *result = found;
}

deflection_shift deflection_shift_find(cutting *cuts, cut_station *at, deflection_memory *last)
{
    deflection_shift found = {.distance = at->distance, .least = -HUGE_VAL, .most = HUGE_VAL};
    evaluate(cuts, at, 0, &found);
    found.before = error_of(found.bands, 0, 0);
    if (isnan(found.before.x))
        return found;
    const double first = found.wanted;
    if (++last->age > MOST_AGE || fabs(first - last->first) >= alike * fabs(last->first)) {
        iterate(cuts, at, &found);
        *last = (deflection_memory){first, found.wanted, 0};
    } else {
        const double more = (last->settled / last->first - 1) * first;
        found.wanted += more;
        for (int side = 0; side < 2; side++) {
            found.bands[side].least += side ? more : -more;
            found.bands[side].most += side ? more : -more;
        }
    }
    found.sideways = placement_back(&cuts->where, &at->at, at->stand.frame[1]);
    found.down = placement_back(&cuts->where, &at->at, vec3_scale(at->stand.frame[2], -1));
    if (cuts->scene->part.surface.count > 0)
        keep_out_of_part(cuts, at, &found);
    return found;
}
