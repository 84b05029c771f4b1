#include "stock/formed.h"

enum { FEWEST_POINTS = 5 };

/* In mm: a later cut that is no deeper leaves a surface as it is. */
static const double untouched = 0.015;
/* How far a line's ends lie within the cut, so that they are clear of its edges. */
static const double inset = 0.02;
/* Of a helical flute, from one point to the next. */
static const double point_lag = 7 * DEGREE;

static void store(vec3 from, float to[3])
{
    to[0] = (float)from.x;
    to[1] = (float)from.y;
    to[2] = (float)from.z;
}

static formed_line straight_line(vec3 from, vec3 to, vec3 normal, int points)
{
    formed_line made = {.points = points};
    store(from, made.from);
    store(vec3_sub(to, from), made.way);
    store(normal, made.normal);
    return made;
}

/* From the bottom of one ring to the top of another, at a tooth's angle. */
static formed_line line_between(const cutting *cuts, const tool_stand *stand, const ring *const ends[2],
                                double angle)
{
    const vec3 outward = vec3_step(vec3_scale(stand->frame[0], sin(angle)), stand->frame[1], cos(angle));
    vec3 points[2];
    for (int i = 0; i < 2; i++) {
        const double along = (i ? 1 : -1) * fmax(ends[i]->width / 2 - inset, 0);
        points[i] = vec3_step(vec3_step(stand->tip, outward, ends[i]->radius - along * ends[i]->normal.y),
                              stand->frame[2], ends[i]->height + along * ends[i]->normal.x);
    }
    const double lag = cuts->flutes.lag * (ends[1]->height - ends[0]->height);
    return straight_line(
        points[0], points[1],
        vec3_step(vec3_scale(outward, ends[0]->normal.x), stand->frame[2], ends[0]->normal.y),
        (int)clamped(lag / point_lag + 2, FEWEST_POINTS, FORMED_MOST_POINTS));
}

static bool cuts_at(const ring *element, double angle)
{
    bool found = false;
    for (const vec2 *arc = element->arcs; arc < element->arcs + element->arc_count; arc++)
        found |= arc->x < angle && angle < arc->y;
    return found;
}

/* On the flank, or else on a conical end. Where the path turns a corner, the front leaves a fillet too. */
static int add_straight_lines(const cutting *cuts, const cut_station *at, bool is_flank, formed_line *found)
{
    const engagement *cut = &cuts->cut;
    const double cone = cuts->cutter.sweeper.points[1].x;
    int count = 0;
    for (int line = 0; line < (cuts->ends_sharply && at->share == 1 && is_flank ? 4 : 2); line++) {
        const double fillet = HALF_TURN * (line == 2 ? 0.25 : 0.75);
        const ring *ends[2] = {NULL, NULL};
        for (const ring *element = cut->rings; element < cut->rings + cut->count; element++)
            if ((is_flank ? element->is_flank : !element->is_flank && element->radius < cone) &&
                (line < 2 ? element->forms[line] : cuts_at(element, fillet))) {
                ends[0] = ends[0] ? ends[0] : element;
                ends[1] = element;
            }
        if (ends[0])
            found[count++] = line_between(cuts, &at->stand, ends,
                                          line == 0   ? -ends[0]->front
                                          : line == 1 ? HALF_TURN + ends[0]->front
                                                      : fillet);
    }
    return count;
}

/* The surface lies on the side away from the insert's body. */
static formed_line nose_point(const solid *insert, const tool_stand *stand)
{
    const vec3 heading = scene_lay_flat(stand->heading);
    const vec2 body = vec2_sub(insert->points[2], insert->points[0]);
    const vec3 normal =
        vec3_scale((vec3){heading.z, 0, -heading.x}, body.x * heading.z > body.y * heading.x ? -1 : 1);
    const vec3 point =
        vec3_step(vec3_add(scene_lay_flat(stand->tip), (vec3){insert->points[0].x, 0, insert->points[0].y}),
                  normal, insert->round);
    return straight_line(point, point, normal, 1);
}

int formed_lines(const cutting *cuts, const cut_station *at, formed_line found[FORMED_MOST])
{
    const solid *body = &cuts->past.bodies->body;
    if (body->is_insert) {
        found[0] = nose_point(body, &at->stand);
        return 1;
    }
    int count = add_straight_lines(cuts, at, true, found);
    if (count == 0 && body->lathed.slope > 0)
        count = add_straight_lines(cuts, at, false, found);
    if (count > 0 || cuts->cut.grazed.y <= 0)
        return count;
    found[0] = (formed_line){.rounded = body,
                             .angles = {(float)cuts->cut.grazed.x, (float)cuts->cut.grazed.y},
                             .points = FORMED_MOST_POINTS};
    store(at->stand.tip, found[0].tip);
    store(engage_grazing(&at->stand, 0), found[0].side);
    store(engage_grazing(&at->stand, HALF_TURN / 2), found[0].under);
    store(at->stand.frame[2], found[0].axis);
    return 1;
}

formed_line formed_floor(const cutting *cuts, const cut_station *at)
{
    const tool_stand *stand = &at->stand;
    const double reach = 0.9 * cuts->cutter.sweeper.points[1].x;
    return straight_line(vec3_step(stand->tip, stand->frame[1], -reach),
                         vec3_step(stand->tip, stand->frame[1], reach), vec3_scale(stand->frame[2], -1),
                         FEWEST_POINTS);
}

vec3 formed_point(const formed_line *self, int index, vec3 *normal)
{
    const double share = self->points > 1 ? index / (self->points - 1.0) : 0;
    if (!self->rounded) {
        *normal = vec3_of_floats(self->normal);
        return vec3_step(vec3_of_floats(self->from), vec3_of_floats(self->way), share);
    }
    const double angle = (double)self->angles[0] + share * (double)(self->angles[1] - self->angles[0]);
    *normal = vec3_step(vec3_scale(vec3_of_floats(self->side), cos(angle)), vec3_of_floats(self->under),
                        sin(angle));
    const sweep standing = {vec3_of_floats(self->tip), {0, 0, 0}, vec3_of_floats(self->axis)};
    return vec3_step(solid_farthest(self->rounded, &standing, *normal), *normal, self->rounded->round);
}

/* A lathe's stock is known only at its columns. */
bool formed_stays(history *past, vec3 point, vec3 normal)
{
    const double doubt = past->material.is_turned ? past->material.pitch.x * fabs(normal.x) : 0;
    return history_holds(past, vec3_step(point, normal, untouched + doubt));
}

/* A long wall is a plate that is clamped along its foot. Under a force P on its free edge it gives
 * 0.168·P·H²/D, with D = E·t³/(12·(1 − ν²)), after Jaramillo (1950). */
static double plate_give(double height, double thickness, double modulus)
{
    static const double poisson = 0.3;
    return 0.168 * height * height * 12 * (1 - poisson * poisson) /
           (modulus * thickness * thickness * thickness);
}

double formed_wall_give(history *past, const formed_line *self, double modulus, double least)
{
    enum { HALVINGS = 5, MOST_STEPS = 200 };
    static const double thinnest = 0.1;
    static const double height_step = 0.5;
    const vec3 way = vec3_of_floats(self->way);
    if (self->rounded || vec3_length(way) < thinnest)
        return 0;
    const vec3 normal = vec3_of_floats(self->normal);
    const vec3 top = vec3_add(vec3_of_floats(self->from), way);
    const vec3 down = vec3_scale(vec3_unit(way), -1);
    const double thickest =
        cbrt(plate_give(past->material.highest - past->material.lowest, 1, modulus) / least);
    vec2 thickness = {0, thinnest};
    while (thickness.y < thickest && history_holds(past, vec3_step(top, normal, thickness.y)))
        thickness = (vec2){thickness.y, thickness.y * 1.6};
    if (thickness.x == 0 || history_holds(past, vec3_step(top, normal, thickness.y)))
        return 0;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (thickness.x + thickness.y) / 2;
        *(history_holds(past, vec3_step(top, normal, middle)) ? &thickness.x : &thickness.y) = middle;
    }
    /* It stands free down to where there is stock on either side, and at least as far as this cut goes on
     * its own. */
    double height = 0;
    for (int i = 1; i < MOST_STEPS; i++) {
        const vec3 below = vec3_step(top, down, i * height_step);
        if (!history_holds(past, vec3_step(below, normal, thickness.y / 2)) ||
            history_holds(past, vec3_step(below, normal, 1.5 * thickness.y)) ||
            (i * height_step > vec3_length(way) &&
             history_holds(past, vec3_step(below, normal, -thickness.y / 2))))
            break;
        height += height_step;
    }
    const double give = plate_give(height, thickness.y, modulus);
    return give > least ? give : 0;
}
