#include "physics/force.h"

#include <string.h>

cutting_law force_law_of(const shear_plane *given)
{
    const double ktc = given->stress * (given->strain + 1);
    const double edge = 1.5 * given->stress * given->edge_radius;
    return (cutting_law){.ktc = ktc,
                         .kte = edge * given->strain + given->friction * given->yield * given->wear,
                         .krc = ktc * tan(given->action),
                         .kre = edge * (given->strain + 1) * tan(given->action) + given->yield * given->wear};
}

double force_shear_strain(double chip_ratio, double rake)
{
    return (chip_ratio * chip_ratio - 2 * chip_ratio * sin(rake) + 1) / (chip_ratio * cos(rake));
}

/* Sine and cosine to five decimals, from -π/2 to 3π/2. The library's would take most of the time. */
static inline vec2 on_circle(double angle)
{
    const double half = (angle - HALF_TURN / 2) / 2;
    const double square = half * half;
    const double sine =
        half * (1 + square * (-1 / 6.0 + square * (1 / 120.0 + square * (-1 / 5040.0 + square / 362880))));
    const double cosine =
        1 + square * (-1 / 2.0 + square * (1 / 24.0 + square * (-1 / 720.0 +
                                                                square * (1 / 40320.0 - square / 3628800))));
    return (vec2){1 - 2 * sine * sine, -2 * sine * cosine};
}

static inline vec3 parts_for(const cutting_law *law, double chip, double width)
{
    const double bite = chip <= 0 ? 0 : law->mc == 0 ? chip : (double)powf((float)chip, (float)(1 - law->mc));
    return (vec3){(law->ktc * bite + law->kte) * width, (law->krc * bite + law->kre) * width,
                  (law->kac * bite + law->kae) * width};
}

typedef struct {
    vec3 force;
    double tangential, chip;
} element_load;

/* By how much a tooth stands proud of each that has gone before it, from the last. */
typedef struct {
    int count;
    double proud[TURN_MOST_STEPS / 4];
} tooth_runout;

static tooth_runout runout_of(const fluted_cutter *cutter, int tooth)
{
    const double pitch = FULL_TURN / cutter->flutes;
    tooth_runout found = {.count = cutter->flutes};
    for (int i = 0; i < found.count; i++)
        found.proud[i] = cutter->runout / 2 * (cos(tooth * pitch) - cos((tooth - i - 1) * pitch));
    return found;
}

/* The element spreads over an angle, of which only the part within the arc cuts. `runout` may be NULL. */
static inline element_load load_element(const cutting_law *law, const ring *element, vec2 feed, vec2 arc,
                                        double angle, double spread, const tooth_runout *runout)
{
    const double from = arc.x > angle - spread / 2 ? arc.x : angle - spread / 2;
    const double to = arc.y < angle + spread / 2 ? arc.y : angle + spread / 2;
    if (to <= from)
        return (element_load){{0, 0, 0}, 0, 0};
    const vec2 tooth = on_circle((from + to) / 2);
    const double even = feed.x * element->normal.x * tooth.x + feed.y * element->normal.y;
    double chip = runout ? HUGE_VAL : even;
    for (int i = 0; runout && i < runout->count; i++)
        chip = fmin(chip, (i + 1) * even + runout->proud[i] * element->normal.x);
    if (runout && chip <= 0)
        return (element_load){{0, 0, 0}, 0, 0};
    const vec3 parts = parts_for(law, chip, element->width * (to - from) / spread);
    return (element_load){force_of_element(parts, element->normal, tooth.x, tooth.y), parts.x, chip};
}

/* One tooth's way through the cut, or that of all where they are alike. */
typedef struct {
    const cutting_law *law;
    const fluted_cutter *cutter;
    vec2 feed;
    double step; /* of its angle */
    int delay;   /* in steps */
    const tooth_runout *runout;
} tooth_pass;

static inline void add_ring(const tooth_pass *tooth, const ring *element, vec3 *bends, load *found)
{
    const fluted_cutter *cutter = tooth->cutter;
    const double step = tooth->step;
    const int steps = found->steps;
    /* A whole number of steps, so that each angle counts once. */
    const double spread = step * fmax(round(cutter->lag * element->rise / step), 1);
    const double lag = cutter->lag * element->height;
    const double give = beam_give(&cutter->beam, 0, element->height);
    for (const vec2 *arc = element->arcs; arc < element->arcs + element->arc_count; arc++) {
        const int first = (int)ceil((arc->x - spread / 2 + lag) / step);
        const int last = (int)floor((arc->y + spread / 2 + lag) / step);
        for (int i = first, slot = ((first + tooth->delay) % steps + steps) % steps; i <= last;
             i++, slot = slot + 1 < steps ? slot + 1 : 0) {
            const element_load part =
                load_element(tooth->law, element, tooth->feed, *arc, i * step - lag, spread, tooth->runout);
            found->turn[slot] = vec3_add(found->turn[slot], part.force);
            bends[slot] = vec3_add(bends[slot], (vec3){part.force.x * give, part.force.y * give,
                                                       part.force.z * cutter->beam.in_series});
            found->torque += part.tangential * element->radius;
            found->chip = part.chip > found->chip ? part.chip : found->chip;
        }
    }
}

void force_milling(const cutting_law *law, const fluted_cutter *cutter, const engagement *cut, double feed,
                   load *found)
{
    const bool has_few = cutter->flutes <= TURN_MOST_STEPS / 4;
    const int in_pitch = has_few ? TURN_MOST_STEPS / cutter->flutes : 4;
    const int teeth = has_few && cutter->runout != 0 ? cutter->flutes : 1;
    const int steps = in_pitch * teeth;
    vec3 bends[TURN_MOST_STEPS];
    memset(bends, 0, (size_t)steps * sizeof *bends);
    memset(found, 0, offsetof(load, turn) + (size_t)steps * sizeof *found->turn);
    found->steps = steps;
    found->period = (double)teeth / cutter->flutes;
    tooth_pass tooth = {law, cutter, vec2_scale(cut->heading, feed), FULL_TURN / (in_pitch * cutter->flutes),
                        0,   NULL};
    tooth_runout runout;
    for (int i = 0; i < teeth; i++, tooth.delay += in_pitch) {
        if (teeth > 1) {
            runout = runout_of(cutter, i);
            tooth.runout = &runout;
        }
        for (const ring *element = cut->rings; element < cut->rings + cut->count; element++)
            add_ring(&tooth, element, bends, found);
    }
    found->torque /= 1000.0 * steps;
    for (int i = 0; i < steps; i++) {
        found->mean = vec3_step(found->mean, found->turn[i], 1.0 / steps);
        found->peak = fmax(found->peak, vec3_length(found->turn[i]));
        found->deflection = fmax(found->deflection, vec3_length(bends[i]));
    }
}

/* Under Kienzle's law the thrust is a share of the cutting force. In a thin chip the edge's rounding ploughs,
 * and that share grows. The linear law has Kre for it. */
static double thrust_growth(const cutting_law *law, double chip)
{
    static const double thick = 0.25;
    static const double thinnest = 0.005;
    static const double exponent = 0.2;
    return law->mc > 0 && chip < thick ? pow(thick / fmax(chip, thinnest), exponent) : 1;
}

void force_turning(const cutting_law *law, const engagement *cut, double feed, load *found)
{
    memset(found, 0, offsetof(load, turn));
    for (const ring *element = cut->rings; element < cut->rings + cut->count; element++) {
        const double chip = feed * vec2_dot(element->normal, cut->heading);
        vec3 parts = parts_for(law, chip, element->width);
        parts.y *= thrust_growth(law, chip);
        found->mean = vec3_add(found->mean,
                               (vec3){-parts.y * element->normal.x, parts.x, -parts.y * element->normal.y});
        found->torque += parts.x * element->radius / 1000;
        found->chip = fmax(found->chip, chip);
    }
    found->steps = 1;
    found->period = 1;
    found->turn[0] = found->mean;
    found->peak = vec3_length(found->mean);
}

vec3 force_bend(const cutting_law *law, const fluted_cutter *cutter, const engagement *cut, double feed,
                double height, double angle)
{
    const double pitch = FULL_TURN / cutter->flutes;
    vec3 bend = {0, 0, 0};
    for (const ring *element = cut->rings; element < cut->rings + cut->count; element++) {
        const double spread = fmax(cutter->lag * element->rise, 1e-3);
        const double here = angle + cutter->lag * (height - element->height);
        for (const vec2 *arc = element->arcs; arc < element->arcs + element->arc_count; arc++)
            for (int tooth = (int)ceil((arc->x - spread / 2 - here) / pitch);
                 here + tooth * pitch < arc->y + spread / 2; tooth++) {
                const vec3 force = load_element(law, element, vec2_scale(cut->heading, feed), *arc,
                                                here + tooth * pitch, spread, NULL)
                                       .force;
                const double give = beam_give(&cutter->beam, height, element->height);
                bend =
                    vec3_add(bend, (vec3){force.x * give, force.y * give, force.z * cutter->beam.in_series});
            }
    }
    return bend;
}

wall_band force_band(const cutting_law *law, const fluted_cutter *cutter, const engagement *cut, double feed,
                     int side)
{
    const ring *forming[RINGS_MOST];
    int count = 0;
    bool has_wall = false;
    wall_band band = {.least = HUGE_VAL, .most = -HUGE_VAL};
    for (const ring *element = cut->rings; element < cut->rings + cut->count; element++)
        has_wall |= element->is_flank && (element->forms[0] || element->forms[1]);
    for (const ring *element = cut->rings; element < cut->rings + cut->count; element++)
        if (element->forms[side] && element->is_flank == has_wall) {
            forming[count++] = element;
            band.extent += element->width;
        }
    if (count == 0)
        return (wall_band){0};
    band.normal = forming[count / 2]->normal;
    /* A wall is formed at every height. Of what a round end leaves, only a narrow strip stays. */
    for (int i = has_wall ? 0 : count / 2; i <= (has_wall ? count : count / 2); i++) {
        const ring *element = forming[i < count ? i : count - 1];
        const double height = element->height + (!has_wall   ? 0
                                                 : i < count ? -element->rise / 2
                                                             : element->rise / 2);
        const vec3 bend =
            force_bend(law, cutter, cut, feed, height, side ? HALF_TURN + element->front : -element->front);
        band.least = fmin(band.least, side ? -bend.y : bend.y);
        band.most = fmax(band.most, side ? -bend.y : bend.y);
        band.sink = has_wall ? 0 : -bend.z;
    }
    return band;
}
