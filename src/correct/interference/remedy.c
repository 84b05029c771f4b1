#include "correct/interference/remedy.h"

#include "base/memory.h"
#include "physics/taper.h"

enum { MOST_ROUNDS = 24, MOST_REDUCTIONS = 50 };

/* In mm: a depth that counts as clear, and the gap within which a flank is forming a wall. */
static const double clear = 5e-4;
static const double forming = 0.05;
/* A normal that rises less than this above the flank's own belongs to a wall. */
static const double steep = 0.2;
/* Walls that face each other more nearly than this cosine form a channel, and not a corner. */
static const double facing = -0.9;
static const double smallest_cutter = 0.1;

typedef struct {
    clash found;
    tool_piece piece;
} meeting;

static const obstacle *obstacle_at(const clearing *self, int index)
{
    return index ? &self->scene->fixtures : &self->scene->part;
}

static leg in_scene(const clearing *self, const leg *part)
{
    return self->scene->part.is_turned ? leg_lay_flat(part, &self->cutter) : *part;
}

static vec3 swapped(const clearing *self, vec3 direction)
{
    return self->scene->part.is_turned ? scene_lay_flat(direction) : direction;
}

static bool meet(const clearing *self, const leg *part, double least, meeting *met)
{
    const leg way = in_scene(self, part);
    met->found = (clash){.depth = least};
    for (int i = 0; i < 2; i++)
        for (tool_piece piece = 0; piece < PIECE_COUNT; piece++)
            if (collide_piece(self->scene, obstacle_at(self, i), &self->cutter, piece, &way, true, false,
                              &met->found))
                met->piece = piece;
    met->found.normal = swapped(self, met->found.normal);
    return met->found.depth > least;
}

double remedy_depth(const clearing *self, const leg *part, double least)
{
    meeting met;
    meet(self, part, least, &met);
    return met.found.depth;
}

typedef struct {
    const clearing *tool;
    bool is_faulty;
} move_test;

static void test_leg(void *context, const leg *part)
{
    move_test *test = context;
    test->is_faulty =
        test->is_faulty || remedy_depth(test->tool, part, test->tool->allowance) > test->tool->allowance;
}

bool remedy_is_needed(const clearing *self, const placement *where, const operation *op, bool has_dog_legs)
{
    move_test test = {self, false};
    legs_of_move(where, op, has_dog_legs, test_leg, &test);
    return test.is_faulty;
}

vec3 remedy_up(const clearing *self, vec3 axis)
{
    const solid *edge = &self->cutter.pieces[PIECE_CUTTER];
    return edge->is_insert ? (vec3){assembly_is_internal(&self->cutter.sizes) ? -1 : 1, 0, 0} : axis;
}

/* Of the tool made smaller by `skin`, so that a wall which it only touches does not hold it. */
static double lift_along(const clearing *self, const leg *part, vec3 direction, double skin)
{
    const leg way = in_scene(self, part);
    double lift = 0;
    for (double before = -1; lift > before;) {
        before = lift;
        for (int i = 0; i < 2; i++)
            for (tool_piece piece = 0; piece < PIECE_COUNT; piece++) {
                solid inner;
                if (self->cutter.has[piece] &&
                    solid_shrink(assembly_piece(&self->cutter, piece, i == 0),
                                 skin + assembly_allowance(&self->cutter, piece, i == 0), &inner))
                    lift = clash_lift(obstacle_mesh(obstacle_at(self, i)), &inner, &way.move,
                                      swapped(self, direction), lift);
            }
    }
    return lift > 0 ? lift + skin : 0;
}

double remedy_lift(const clearing *self, const leg *part)
{
    return lift_along(self, part, remedy_up(self, part->move.axis), clear);
}

static leg standing(tool_place at, vec3 shift)
{
    return (leg){{vec3_add(at.tip, shift), {0, 0, 0}, at.axis}, at.axis};
}

double remedy_gouge(const clearing *self, tool_place at, vec3 shift, double least)
{
    const leg here = standing(at, shift);
    const leg way = in_scene(self, &here);
    clash found = {.depth = least};
    for (tool_piece piece = 0; piece <= PIECE_SHANK; piece++)
        collide_piece(self->scene, &self->scene->part, &self->cutter, piece, &way, true,
                      piece == PIECE_CUTTER, &found);
    return found.depth;
}

static bool is_wall(const clearing *self, const meeting *met, vec3 axis)
{
    double rise = vec3_dot(met->found.normal, axis);
    return met->piece <= PIECE_SHANK && !met->found.is_through && rise > -0.7 &&
           rise < steep + self->cutter.pieces[PIECE_CUTTER].lathed.flare;
}

/* A taper that forms a wall rises along it, so that it still does. */
static vec3 way_up(const clearing *self, tool_place at, vec3 shift, double lift)
{
    double flare = self->cutter.pieces[PIECE_CUTTER].lathed.flare;
    double higher = lift + 4 * forming;
    const leg raised = standing(at, vec3_step(shift, at.axis, higher));
    meeting met;
    bool forms_wall =
        flare > 0 && meet(self, &raised, -forming - higher * flare, &met) && is_wall(self, &met, at.axis);
    return forms_wall ? taper_generatrix(at.axis, flare, met.found.normal) : at.axis;
}

/* Off one surface at a time, since a wall that is cut too would hold the tool right to its top. */
static vec3 risen(const clearing *self, tool_place at, vec3 shift, const meeting *met)
{
    double slant = vec3_dot(met->found.normal, at.axis);
    const leg here = standing(at, shift);
    if (met->found.is_through || met->piece != PIECE_CUTTER || slant < steep)
        return vec3_step(shift, at.axis, lift_along(self, &here, at.axis, clear));
    vec3 up = way_up(self, at, shift, met->found.depth / slant);
    return vec3_step(shift, up,
                     fmin(lift_along(self, &here, up, clear),
                          met->found.depth / fmax(vec3_dot(met->found.normal, up), steep / 2)));
}

static remedy lifted(const clearing *self, tool_place at)
{
    const leg here = standing(at, (vec3){0});
    return (remedy){.shift = vec3_scale(remedy_up(self, at.axis), remedy_lift(self, &here))};
}

/* A tool that has slid and then risen may be clear as high up without the slide. A taper must keep to its
 * wall. */
static remedy simplest(const clearing *self, tool_place at, remedy found)
{
    double rise = vec3_dot(found.shift, at.axis);
    if (rise <= 0 || self->cutter.pieces[PIECE_CUTTER].lathed.flare > 0 ||
        vec3_length(vec3_across(found.shift, at.axis)) < clear)
        return found;
    const remedy upright = lifted(self, at);
    return vec3_length(upright.shift) <= rise + clear ? upright : found;
}

/* By the shortest of the ways that a turner would take. */
static remedy freed_insert(const clearing *self, tool_place at)
{
    const leg here = standing(at, (vec3){0});
    meeting met;
    remedy best = lifted(self, at);
    meet(self, &here, clear, &met);
    const vec3 ways[] = {met.found.normal, {0, 0, 1}, {0, 0, -1}};
    for (size_t i = 0; i < COUNT(ways) && met.found.depth > clear; i++) {
        double distance = lift_along(self, &here, ways[i], clear);
        if (distance < vec3_length(best.shift) - clear && distance < 1.5 * met.found.depth)
            best.shift = vec3_scale(ways[i], distance);
    }
    return best;
}

remedy remedy_find(const clearing *self, tool_place at, vec3 heading)
{
    const solid *edge = &self->cutter.pieces[PIECE_CUTTER];
    if (edge->is_insert)
        return freed_insert(self, at);
    remedy found = {0};
    vec3 last_wall = {0};
    vec3 centred = {0};
    bool is_centred = false;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const leg here = standing(at, found.shift);
        meeting met;
        if (!meet(self, &here, 2 * clear, &met))
            return simplest(self, at, found);
        if (!is_wall(self, &met, at.axis)) {
            found.shift = risen(self, at, found.shift, &met);
            last_wall = centred = (vec3){0};
            is_centred = false;
            continue;
        }
        vec3 away = vec3_across(met.found.normal, at.axis);
        double overlap = met.found.depth / vec3_length(away);
        away = vec3_unit(away);
        /* That is exact for a plane. A round end is clear of an edge sooner. */
        overlap = fmin(overlap, lift_along(self, &here, away, clear));

        found.overlap = found.overlap > 0 ? found.overlap : overlap;
        if (is_centred && fabs(vec3_dot(away, centred)) > -facing) {
            found.depth = met.found.depth;
            found.is_pinched = found.depth > self->allowance;
            return found.is_pinched && fabs(vec3_dot(away, heading)) > 0.7 ? lifted(self, at) : found;
        }
        double cosine = vec3_dot(away, last_wall);
        is_centred = cosine < facing;
        centred = away;
        /* In a corner it slides along the first wall. */
        vec3 way = cosine < 0 && !is_centred
                       ? vec3_scale(vec3_step(away, last_wall, -cosine), 1 / (1 - cosine * cosine))
                       : away;
        found.shift = vec3_step(found.shift, way, is_centred ? overlap / 2 : overlap);
        last_wall = away;
        if (vec3_length(vec3_across(found.shift, at.axis)) > edge->widest + edge->round)
            return lifted(self, at);
    }
    found.is_pinched = vec3_length(last_wall) > 0;
    return found.is_pinched ? found : lifted(self, at);
}

static remedy remedy_with(const clearing *self, taper size, tool_place at, vec3 heading)
{
    clearing smaller = {.scene = self->scene, .allowance = 2 * clear};
    tool sizes = self->cutter.sizes;
    sizes.diameter = size.tip;
    sizes.top = size.top;
    sizes.corner = fmin(sizes.corner, size.tip / 2);
    sizes.shank_diameter = fmin(sizes.shank_diameter, fmax(size.tip, size.top));
    assembly_build(&smaller.cutter, &sizes, self->cutter.reach, 1, self->scene->part.is_turned);
    return remedy_find(&smaller, at, heading);
}

/* The top keeps its proportion to the tip. */
static taper with_tip(const clearing *self, double tip)
{
    return (taper){tip, self->cutter.sizes.top * tip / self->cutter.sizes.diameter};
}

double remedy_largest(const clearing *self, tool_place at, vec3 heading, double most)
{
    if (most == 0 || !remedy_with(self, with_tip(self, most), at, heading).is_pinched)
        return most;
    double least = smallest_cutter;
    while (most - least > clear)
        *(remedy_with(self, with_tip(self, (least + most) / 2), at, heading).is_pinched ? &most : &least) =
            (least + most) / 2;
    return least > smallest_cutter ? least : 0;
}

double remedy_taper(const clearing *self, tool_place at, vec3 heading)
{
    taper size = with_tip(self, self->cutter.sizes.diameter);
    for (int i = 0; i < MOST_REDUCTIONS && size.tip > smallest_cutter; i++) {
        remedy found = remedy_with(self, size, at, heading);
        if (!found.is_pinched)
            return size.tip;
        size = taper_reduced(size, found.overlap);
    }
    return 0;
}
