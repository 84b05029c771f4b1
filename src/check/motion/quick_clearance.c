#include "check/motion/quick_clearance.h"

#include <string.h>

enum { MOST_LEGS = 64 };

/* In mm: the stray that is first tried, and what allows for rounding. */
static const double least_stray = 0.004;
static const double most_stray = 2;
static const double rounding = 1e-5;

static bool goes_on(const leg *before, const leg *next)
{
    const vec3 gap = vec3_sub(vec3_add(before->move.from, before->move.way), next->move.from);
    return !leg_turns(before) && !leg_turns(next) && vec3_dot(before->last_axis, next->last_axis) == 1 &&
           vec3_dot(gap, gap) < 1e-18;
}

static sweep chord_of(const batch_leg *legs, size_t count)
{
    const sweep *last = &legs[count - 1].way.move;
    return (sweep){legs->way.move.from, vec3_sub(vec3_add(last->from, last->way), legs->way.move.from),
                   last->axis};
}

/* From the chord to the corner that lies farthest off it. */
static vec3 widest_sag(const batch_leg *legs, size_t count, const sweep *chord)
{
    const double scale = 1 / (vec3_dot(chord->way, chord->way) + 1e-30);
    vec3 widest = {0};
    for (size_t i = 0; i <= count; i++) {
        const vec3 end =
            vec3_step(legs[i - (i == count)].way.move.from, legs[count - 1].way.move.way, i == count);
        const vec3 offset = vec3_sub(end, chord->from);
        const double share = vec3_dot(offset, chord->way) * scale;
        const vec3 aside = vec3_step(offset, chord->way, share < 0 ? 0 : share > 1 ? -1 : -share);
        widest = vec3_dot(aside, aside) > vec3_dot(widest, widest) ? aside : widest;
    }
    return widest;
}

/* The sag grows with the square of the length. The chord is then moved halfway toward it. */
static size_t fit_chord(const batch_leg *legs, size_t count, double allowed, sweep *chord, double *stray)
{
    for (; count > 1; count = (size_t)((double)count * sqrt(allowed / *stray))) {
        *chord = chord_of(legs, count);
        const vec3 sag = widest_sag(legs, count, chord);
        *stray = vec3_length(sag) / 2;
        if (*stray > allowed)
            continue;
        chord->from = vec3_step(chord->from, sag, 0.5);
        *stray = vec3_length(widest_sag(legs, count, chord));
        return count;
    }
    return 1;
}

void quick_clearance(const mesh *shape, const solid *body, double depth, double lift, const batch_leg *legs,
                     size_t count, bool *is_clear)
{
    double allowed = most_stray;
    memset(is_clear, shape->count == 0, count * sizeof *is_clear);
    for (size_t first = 0, joined = 0, tried = MOST_LEGS;
         first < count && shape->count > 0 && !body->is_insert;) {
        while (joined <= first || (joined < count && goes_on(&legs[joined - 1].way, &legs[joined].way)))
            joined++;
        double stray = 0;
        sweep chord = {0};
        const size_t taken =
            fit_chord(legs + first, joined - first < tried ? joined - first : tried, allowed, &chord, &stray);
        solid grown = *body;
        chord.from = vec3_step(chord.from, chord.axis, lift);
        grown.lathed.top += stray + rounding;
        const bool clears = taken > 1 && solid_shrink(&grown, depth - stray - rounding, &grown) &&
                            !clash_touches(shape, &grown, &chord);
        if (!clears && taken > 1 && allowed > least_stray) {
            allowed = least_stray;
            continue;
        }
        if (!clears && taken > 3 && stray > least_stray / 4) {
            tried = taken / 2;
            continue;
        }
        memset(is_clear + first, clears, taken * sizeof *is_clear);
        first += taken;
        tried = taken + taken / 2 + 2 < MOST_LEGS ? taken + taken / 2 + 2 : MOST_LEGS;
    }
}
