/* The engagement of a mill. Its outline is probed in rings: first at its ends and corners and wherever a thin
 * cut could hide, and then between any two rings that differ, until the cut's area is known. */
#include "stock/engage.h"

#include <string.h>

enum {
    FEWEST_SAMPLES = 10,
    MOST_SAMPLES = 256,
    MOST_HINTS = 2 * RING_MOST_ARCS,
    FLANK_HALVINGS = 9,
    END_HALVINGS = 7,
    MOST_EVEN_LEVELS = 24,
    MOST_FIRST_LEVELS = 40,
    MOST_LEVELS = 60,
    MOST_GRAZES = 128,
    FEWEST_FLANK_RINGS = 8,
    MOST_FLANK_RINGS = RINGS_MOST - MOST_LEVELS
};

typedef enum { PART_END, PART_CORNER, PART_FLANK, PART_COUNT } outline_part;

/* In mm: between two samples round a large cutter, and between two along the line where it grazes. */
static const double sample_gap = 1.25;
static const double graze_gap = 0.12;
/* The first sample lies this far within the front. On a wall a narrower arc only rubs; one that ends as
 * near the side forms a surface. */
static const double inset = 0.5 * DEGREE;
static const double narrowest = 2.5 * DEGREE;
static const double narrowest_length = 0.2;
/* Of the cut's area: what may be in doubt between two rings. */
static const double doubt_share = 0.02;

/* A ring that has been probed. */
typedef struct {
    double along;
    outline_part part;
    double area; /* of the cut that each mm of the outline takes there */
    ring element;
} level;

/* A flute's outline is measured along itself, from the axis. */
typedef struct {
    history *past;
    const solid *body;
    const tool_stand *stand;
    vec2 heading;
    double ends[PART_COUNT], angles[2];
    double first, last; /* what can be in the stock */
    int samples;        /* round the front */
    int count;
    level *order[MOST_LEVELS]; /* by `along` */
    level levels[MOST_LEVELS];
} probe;

/* False where none of it faces the feed. */
static bool place_ring(const probe *self, double along, ring *made)
{
    const solid *body = self->body;
    const double past_end = fmax(along - self->ends[PART_END], 0);
    const double angle = along < self->ends[PART_END]      ? self->angles[0]
                         : along < self->ends[PART_CORNER] ? self->angles[0] + past_end / body->round
                                                           : self->angles[1];
    const double straight = along < self->ends[PART_END] ? along - self->ends[PART_END]
                                                         : fmax(along - self->ends[PART_CORNER], 0);
    const vec2 normal = angle == HALF_TURN / 2 ? (vec2){1, 0} : (vec2){sin(angle), -cos(angle)};
    const vec2 point =
        vec2_step(vec2_step(body->points[1], normal, body->round), vec2_left(normal), straight);
    const double across = normal.x * self->heading.x;
    const double down = normal.y * self->heading.y;
    *made = (ring){.radius = point.x,
                   .height = point.y,
                   .normal = normal,
                   .is_flank = along >= self->ends[PART_CORNER],
                   .front = down == 0             ? 0
                            : across > fabs(down) ? asin(down / across)
                                                  : HALF_TURN / 2};
    return across + down > ENGAGE_FACING;
}

/* Where the outline has a height. */
static double along_at(const probe *self, double height)
{
    const solid *body = self->body;
    const double sunk = body->points[1].y - height;
    const double below_corner = sunk - body->round * cos(self->angles[0]);
    if (below_corner > 0)
        return self->angles[0] > 0 ? fmax(self->ends[PART_END] - below_corner / sin(self->angles[0]), 0) : 0;
    if (sunk > body->round * cos(self->angles[1]) && body->round > 0)
        return self->ends[PART_END] + body->round * fmax(acos(sunk / body->round) - self->angles[0], 0);
    return fmin(self->ends[PART_CORNER] + (body->round * cos(self->angles[1]) - sunk) / sin(self->angles[1]),
                self->ends[PART_FLANK]);
}

static vec2 tooth_at(double angle)
{
    return (vec2){sin(angle), cos(angle)};
}

static vec3 outward_at(const probe *self, vec2 tooth)
{
    return vec3_step(vec3_scale(self->stand->frame[0], tooth.x), self->stand->frame[1], tooth.y);
}

/* The tooth's angle is given as sine and cosine. */
static bool tooth_cuts(const probe *self, const ring *element, vec2 tooth)
{
    const vec3 axis = self->stand->frame[2];
    const vec3 outward = outward_at(self, tooth);
    return engage_is_in_stock(
        self->past, self->stand,
        vec3_step(vec3_step(self->stand->tip, outward, element->radius), axis, element->height),
        vec3_step(vec3_scale(outward, element->normal.x), axis, element->normal.y));
}

typedef struct {
    double angle;
    vec2 tooth;
    bool cuts;
} sample;

/* The angle between two samples at which the stock begins or ends. */
static double find_edge(const probe *self, const ring *element, sample before, sample after)
{
    for (int i = 0; i < (element->is_flank ? FLANK_HALVINGS : END_HALVINGS); i++) {
        const vec2 middle = vec2_unit(vec2_add(before.tooth, after.tooth));
        sample *moved = tooth_cuts(self, element, middle) == before.cuts ? &before : &after;
        moved->angle = (before.angle + after.angle) / 2;
        moved->tooth = middle;
    }
    return (before.angle + after.angle) / 2;
}

static void add_arc(ring *element, double from, double to)
{
    const bool has_sides = element->front < HALF_TURN / 2;
    const bool is_at_side = from <= -element->front || to >= HALF_TURN + element->front;
    if (is_at_side && element->front < narrowest &&
        to - from < fmin(narrowest, narrowest_length / element->radius))
        return;
    if (element->arc_count == RING_MOST_ARCS)
        element->arcs[RING_MOST_ARCS - 1].y += to - from;
    else
        element->arcs[element->arc_count++] = (vec2){from, to};
    element->forms[0] |= has_sides && from < narrowest - element->front;
    element->forms[1] |= has_sides && to > HALF_TURN + element->front - narrowest;
}

/* Angles at which stock has been met nearby. */
typedef struct {
    int count;
    double angles[MOST_HINTS + 1];
} hints;

/* Samples the front evenly, and at a hint that lies between two samples in the air. */
static void find_arcs(const probe *self, ring *element, const hints *near)
{
    const double first = inset - element->front;
    const double step = (HALF_TURN - 2 * first) / self->samples;
    const vec2 turn = {cos(step), sin(step)};
    sample last = {first, tooth_at(first), tooth_cuts(self, element, tooth_at(first))};
    double from = -element->front;
    for (int i = 1; i <= self->samples; i++) {
        sample next = {
            last.angle + step,
            {last.tooth.x * turn.x + last.tooth.y * turn.y, last.tooth.y * turn.x - last.tooth.x * turn.y},
            false};
        next.cuts = tooth_cuts(self, element, next.tooth);
        if (next.cuts && !last.cuts)
            from = find_edge(self, element, last, next);
        else if (last.cuts && !next.cuts)
            add_arc(element, from, find_edge(self, element, last, next));
        for (int k = 0; k < near->count && !last.cuts && !next.cuts; k++) {
            const double angle = near->angles[k];
            if (angle <= last.angle || angle >= next.angle || !tooth_cuts(self, element, tooth_at(angle)))
                continue;
            const sample hit = {angle, tooth_at(angle), true};
            add_arc(element, find_edge(self, element, last, hit), find_edge(self, element, hit, next));
            break;
        }
        last = next;
    }
    if (last.cuts)
        add_arc(element, from, HALF_TURN + element->front);
}

/* A little is counted for the edge's rubbing, so that a ring whose chip is thin is followed too. */
static double area_of(const probe *self, const ring *element)
{
    static const double rubbing = 0.02;
    double sum = 0;
    for (const vec2 *arc = element->arcs; arc < element->arcs + element->arc_count; arc++)
        sum += self->heading.x * element->normal.x * (cos(arc->x) - cos(arc->y)) +
               (self->heading.y * element->normal.y + rubbing) * (arc->y - arc->x);
    return sum * element->radius;
}

static void add_hints(const ring *other, hints *near)
{
    for (const vec2 *arc = other->arcs; arc < other->arcs + other->arc_count; arc++)
        near->angles[near->count++] = (arc->x + arc->y) / 2;
}

/* A ring that seemed to be in the air may have had no hint of a short arc. */
static void probe_again(const probe *self, level *empty, const ring *neighbour)
{
    hints near = {0, {0}};
    add_hints(neighbour, &near);
    for (int i = 0; i < near.count && empty->area == 0; i++)
        if (place_ring(self, empty->along, &empty->element) &&
            tooth_cuts(self, &empty->element, tooth_at(near.angles[i]))) {
            find_arcs(self, &empty->element, &near);
            empty->area = area_of(self, &empty->element);
        }
}

/* Probes a ring, with the arcs of its neighbours as hints; and `angle`, unless that is NAN. */
static void add_level(probe *self, double along, double angle)
{
    int place = self->count;
    hints near = {!isnan(angle), {angle}};
    while (place > 0 && self->order[place - 1]->along > along)
        place--;
    for (int i = place - (place > 0); i <= place && i < self->count; i++) {
        if (fabs(self->order[i]->along - along) < 1e-6)
            return;
        add_hints(&self->order[i]->element, &near);
    }
    level *made = &self->levels[self->count];
    made->along = along;
    made->part = along < self->ends[PART_END]      ? PART_END
                 : along < self->ends[PART_CORNER] ? PART_CORNER
                                                   : PART_FLANK;
    if (place_ring(self, along, &made->element))
        find_arcs(self, &made->element, &near);
    made->area = area_of(self, &made->element);
    for (int i = place - (place > 0); i <= place && i < self->count; i++)
        probe_again(self, self->order[i], &made->element);
    for (int i = self->count++; i > place; i--)
        self->order[i] = self->order[i - 1];
    self->order[place] = made;
}

static void add_seed(probe *self, double along, double angle)
{
    if (self->count < MOST_FIRST_LEVELS && along > self->first && along < self->last)
        add_level(self, along, angle);
}

/* What can be in the stock of one part of the outline; not above 0 long for none. */
static vec2 stretch_of(const probe *self, outline_part part)
{
    return (vec2){fmax(self->first, part == PART_END ? 0 : self->ends[part - 1]),
                  fmin(self->last, self->ends[part])};
}

vec3 engage_grazing(const tool_stand *stand, double angle)
{
    const vec3 under = vec3_step(vec3_scale(stand->frame[0], vec3_dot(stand->heading, stand->frame[2])),
                                 stand->frame[2], -vec3_dot(stand->heading, stand->frame[0]));
    return vec3_step(vec3_scale(stand->frame[1], cos(angle)), under, sin(angle));
}

/* A cut that leaves a surface reaches the line where the tool grazes, however thin it is. This follows that
 * line over a round corner, just ahead of it, and probes a ring in each stretch that is in the stock. */
static void seed_corner(probe *self, engagement *found)
{
    const solid *body = self->body;
    const vec3 *frame = self->stand->frame;
    const int count = (int)clamped(HALF_TURN * body->round / graze_gap, FEWEST_SAMPLES, MOST_GRAZES);
    const vec3 sides[2] = {engage_grazing(self->stand, 0), engage_grazing(self->stand, HALF_TURN / 2)};
    const vec2 turn = {cos(HALF_TURN / count), sin(HALF_TURN / count)};
    /* Of the normal along the axis, over what of the corner can be in the stock. */
    const vec2 stretch_found = stretch_of(self, PART_CORNER);
    const vec2 rises = {-cos(self->angles[0] + (stretch_found.x - self->ends[PART_END]) / body->round),
                        -cos(self->angles[0] + (stretch_found.y - self->ends[PART_END]) / body->round)};
    vec2 way = {cos(HALF_TURN / 2 / count), sin(HALF_TURN / 2 / count)};
    vec3 seeds[MOST_GRAZES];
    int run = 0;
    for (int i = 0; i <= count && stretch_found.x < stretch_found.y; i++) {
        const double angle = HALF_TURN * (i + 0.5) / count;
        const vec3 normal = vec3_unit(
            vec3_step(vec3_step(vec3_scale(sides[0], way.x), sides[1], way.y), self->stand->heading, inset));
        const double rise = vec3_dot(normal, frame[2]);
        const vec3 centre = solid_farthest(body, &(sweep){self->stand->tip, {0, 0, 0}, frame[2]}, normal);
        way = (vec2){way.x * turn.x - way.y * turn.y, way.y * turn.x + way.x * turn.y};
        if (i < count && rise > rises.x && rise < rises.y &&
            engage_is_in_stock(self->past, self->stand, vec3_step(centre, normal, body->round), normal)) {
            seeds[run++] = normal;
            found->grazed = (vec2){found->grazed.y > 0 ? found->grazed.x : fmax(angle - HALF_TURN / count, 0),
                                   fmin(angle + HALF_TURN / count, HALF_TURN)};
        } else if (run > 0) {
            const vec3 middle = seeds[run / 2];
            add_seed(self,
                     self->ends[PART_END] +
                         body->round * (acos(-vec3_dot(middle, frame[2])) - self->angles[0]),
                     HALF_TURN / 2 - atan2(vec3_dot(middle, frame[1]), vec3_dot(middle, frame[0])));
            run = 0;
        }
    }
}

/* The same over a conical end, on both sides. */
static void seed_cone(probe *self)
{
    const vec2 stretch_found = stretch_of(self, PART_END);
    const int count = (int)fmin((stretch_found.y - stretch_found.x) / graze_gap, MOST_GRAZES);
    bool was_cutting = false;
    for (int i = 0; i < count; i++) {
        const double along = stretch_found.x + (stretch_found.y - stretch_found.x) * (i + 0.5) / count;
        ring element;
        const bool cuts = place_ring(self, along, &element) &&
                          (tooth_cuts(self, &element, tooth_at(inset - element.front)) ||
                           tooth_cuts(self, &element, tooth_at(HALF_TURN - inset + element.front)));
        if (cuts && !was_cutting)
            add_seed(self, along, NAN);
        was_cutting = cuts;
    }
}

/* A sheet or a thin floor is a short stretch in the columns under an upright tool. A slanted one crosses each
 * ring in short arcs, which need closer samples. */
static void seed_sheets(probe *self)
{
    const stock *material = &self->past->material;
    const double radius = self->body->points[1].x + self->body->round;
    const vec3 tip = vec3_add(self->stand->tip, self->stand->shift);
    vec2 sheets[MOST_EVEN_LEVELS]; /* the middle and the thickness */
    vec2 heights = {HUGE_VAL, -HUGE_VAL};
    double thinnest = HUGE_VAL;
    int count = 0;
    for (int i = 0; i < FEWEST_SAMPLES; i++) {
        const vec3 point =
            vec3_step(tip, outward_at(self, tooth_at(HALF_TURN * (i + 0.5) / FEWEST_SAMPLES)), radius);
        const double column = round((point.x - material->first.x) / material->pitch.x);
        const double row = round((point.y - material->first.y) / material->pitch.y);
        if (column < 0 || row < 0 || column >= material->columns || row >= material->rows)
            continue;
        for (const stretch *next = stock_first(material, (int)column, (int)row);
             next && count < MOST_EVEN_LEVELS; next = stock_below(material, next)) {
            const vec2 sheet = {(double)(next->top + next->bottom) / 2 - tip.z,
                                (double)(next->top - next->bottom)};
            if (sheet.y > 2 * sample_gap || (count > 0 && fabs(sheet.x - sheets[count - 1].x) < sheet.y / 2))
                continue;
            sheets[count++] = sheet;
            heights = (vec2){fmin(heights.x, sheet.x), fmax(heights.y, sheet.x)};
            thinnest = fmin(thinnest, sheet.y);
        }
    }
    if (count > 1)
        self->samples =
            (int)clamped(2 * HALF_TURN * (heights.y - heights.x) / thinnest, self->samples, MOST_SAMPLES);
    for (int i = 0; i < count; i++)
        add_seed(self, along_at(self, sheets[i].x), NAN);
}

/* A plain blank that has been cut only from above is nowhere wider than it is lower down, so the ends of an
 * upright flank tell whether it cuts evenly. */
static void add_even_levels(probe *self, bool is_upright)
{
    const bool is_plain = is_upright && self->past->raw->kind != BLANK_MESH &&
                          self->past->material.deeper_count == 0 && self->body->lathed.flare == 0;
    const double least = (self->last - self->first) / (MOST_EVEN_LEVELS - 2 * PART_COUNT);
    for (outline_part part = 0; part < PART_COUNT; part++) {
        const double spacing = part == PART_FLANK && is_upright
                                   ? 2 * sample_gap
                                   : fmin((self->body->widest + self->body->round) / 4, sample_gap);
        const vec2 ends = stretch_of(self, part);
        const double length = ends.y - ends.x - 4 * ENGAGE_SKIN;
        const int count = part == PART_FLANK && is_plain ? 1 : (int)ceil(length / fmax(spacing, least));
        for (int i = 0; i <= count && length > 0 && self->count < MOST_LEVELS; i++)
            add_level(self, ends.x + 2 * ENGAGE_SKIN + length * i / count, NAN);
    }
}

/* Where the stock ends between a ring that cuts and one that does not. Following one point of the arc is far
 * quicker than probing whole rings. */
static void bracket_step(probe *self, const level *cutting, double beyond, double fineness)
{
    const vec2 arc = cutting->element.arcs[0];
    const vec2 tooth = tooth_at((arc.x + arc.y) / 2);
    double within = cutting->along;
    ring element;
    while (fabs(beyond - within) > fineness)
        *(place_ring(self, (within + beyond) / 2, &element) && tooth_cuts(self, &element, tooth) ? &within
                                                                                                 : &beyond) =
            (within + beyond) / 2;
    add_level(self, within, NAN);
    add_level(self, beyond, NAN);
}

/* Between a ring that cuts and one that does not there is surely a step. Two that are alike may have a hump
 * between them, unless they lie on a wall that is cut evenly. */
static double doubt_between(const level *low, const level *high)
{
    const double change = fabs(high->area - low->area);
    if (low->area * high->area == 0)
        return 5 * change;
    return low->part == PART_FLANK && change < 0.01 * low->area ? change
                                                                : fmax(change, (low->area + high->area) / 10);
}

/* Halves the gap whose two rings leave the most area in doubt, until none leaves much. */
static void refine(probe *self)
{
    bool may_bracket = true;
    while (self->count + 1 < MOST_LEVELS) {
        double whole = 0;
        double most = 0;
        int worst = 0;
        for (int i = 1; i < self->count; i++) {
            const level *low = self->order[i - 1];
            const level *high = self->order[i];
            const double gap = high->along - low->along;
            const double doubt = gap * doubt_between(low, high);
            whole += gap * (low->area + high->area) / 2;
            if (gap > (low->part == high->part ? 1 : 5.5) * ENGAGE_SKIN && doubt > most) {
                most = doubt;
                worst = i;
            }
        }
        if (most <= doubt_share * whole)
            return;
        const level *low = self->order[worst - 1];
        const level *high = self->order[worst];
        const level *cutting = low->area > 0 ? low : high;
        const double middle = (low->along + high->along) / 2;
        if (may_bracket && low->area * high->area == 0 && cutting->part == PART_FLANK) {
            may_bracket = false;
            bracket_step(self, cutting, 2 * middle - cutting->along,
                         fmax((high->along - low->along) / 500, ENGAGE_SKIN));
        } else {
            add_level(self, middle, NAN);
        }
    }
}

/* Each level stands for the outline halfway to its neighbours. On the flank it is divided, so that a helical
 * flute turns little within a ring. */
static void make_rings(const probe *self, double lag, engagement *found)
{
    vec2 spans[MOST_LEVELS];
    double flank = 0;
    for (int i = 0; i < self->count; i++) {
        const level *here = self->order[i];
        spans[i] = stretch_of(self, here->part);
        if (i > 0 && self->order[i - 1]->part == here->part)
            spans[i].x = (self->order[i - 1]->along + here->along) / 2;
        if (i + 1 < self->count && self->order[i + 1]->part == here->part)
            spans[i].y = (self->order[i + 1]->along + here->along) / 2;
        flank += here->part == PART_FLANK && here->element.arc_count > 0 ? spans[i].y - spans[i].x : 0;
    }
    const double flank_rings = clamped(lag * flank / (4 * DEGREE), FEWEST_FLANK_RINGS, MOST_FLANK_RINGS);
    for (int i = 0; i < self->count; i++) {
        const ring *probed = &self->order[i]->element;
        const double length = spans[i].y - spans[i].x;
        const int count = probed->arc_count == 0 ? 0
                          : probed->is_flank     ? (int)ceil(flank_rings * length / flank)
                                                 : 1;
        for (int k = 0; k < count && found->count < RINGS_MOST; k++) {
            ring *element = &found->rings[found->count++];
            const double away =
                probed->is_flank ? spans[i].x + length * (k + 0.5) / count - self->order[i]->along : 0;
            *element = *probed;
            element->radius -= away * probed->normal.y;
            element->height += away * probed->normal.x;
            element->width = length / count;
            element->rise = element->width * element->normal.x;
        }
    }
}

/* Of the stock's box, above the tip: the height of its highest corner, or with a sense of -1 its lowest. */
static double height_of_box(const probe *self, double sense)
{
    const stock *material = &self->past->material;
    const vec3 way = vec3_scale(self->stand->frame[2], sense);
    const vec3 farthest =
        stock_point(material, way.x > 0 ? material->columns : -1, way.y > 0 ? material->rows : -1,
                    way.z > 0 ? material->highest : material->lowest);
    return vec3_dot(vec3_sub(farthest, vec3_add(self->stand->tip, self->stand->shift)),
                    self->stand->frame[2]);
}

void engage_mill(history *past, const solid *cutter, double lag, const tool_stand *stand, engagement *found)
{
    const double radius = cutter->widest + cutter->round;
    const bool is_upright = stand->frame[2].z > 1 - 1e-9;
    probe self;
    memset(&self, 0, offsetof(probe, order));
    self.past = past;
    self.body = cutter;
    self.stand = stand;
    self.heading =
        (vec2){vec3_dot(stand->heading, stand->frame[0]), vec3_dot(stand->heading, stand->frame[2])};
    self.angles[0] = atan(cutter->lathed.slope);
    self.angles[1] = HALF_TURN / 2 - atan(cutter->lathed.flare);
    self.samples = (int)clamped(HALF_TURN * radius / sample_gap, FEWEST_SAMPLES, MOST_SAMPLES);
    self.ends[PART_END] = vec2_distance(cutter->points[0], cutter->points[1]);
    self.ends[PART_CORNER] = self.ends[PART_END] + cutter->round * (self.angles[1] - self.angles[0]);
    self.ends[PART_FLANK] = self.ends[PART_CORNER] + vec2_distance(cutter->points[1], cutter->points[2]);
    self.first = fmax(self.heading.y < -ENGAGE_FACING || self.angles[0] > 0 ? 0 : self.ends[PART_END],
                      along_at(&self, height_of_box(&self, -1)));
    self.last = along_at(&self, height_of_box(&self, 1));
    found->heading = self.heading;
    found->grazed = (vec2){0, 0};
    found->count = 0;
    if (self.last <= self.first)
        return;
    if (is_upright)
        seed_sheets(&self);
    if (cutter->round > 0)
        seed_corner(&self, found);
    if (self.angles[0] > 0)
        seed_cone(&self);
    add_even_levels(&self, is_upright);
    refine(&self);
    make_rings(&self, lag, found);
}
