#include "geom/solid.h"

enum { MOST_STEPS = 30 };

static bool set_lathed_core(solid *body, double depth)
{
    const lathed_form *form = &body->lathed;
    double bottom = form->bottom + depth * sqrt(1 + form->slope * form->slope);
    double radius = form->radius - depth * sqrt(1 + form->flare * form->flare);
    double rim = (radius + form->flare * bottom) / (1 - form->flare * form->slope);
    if (rim < -1e-9 && form->flare <= 0)
        return false;
    bottom = rim < -1e-9 ? -radius / form->flare : bottom;
    double top = fmax(form->top - (form->is_closed ? depth : 0), depth <= body->corner ? bottom : -HUGE_VAL);
    rim = fmax(form->slope > 0 ? fmin(rim, (top - bottom) / form->slope) : rim, 0);
    double shoulder = bottom + form->slope * rim;
    body->points[0] = (vec2){0, bottom};
    body->points[1] = (vec2){rim, shoulder};
    body->points[2] = (vec2){rim + form->flare * (top - shoulder), top};
    body->points[3] = (vec2){0, top};
    return bottom <= top;
}

static bool set_insert_core(solid *body, double depth)
{
    const insert_form *form = &body->insert;
    const double area = vec2_cross(form->edges[0], form->edges[1]);
    vec2 sides[2];
    bool exists = true;
    body->points[0] = form->nose;
    for (int i = 0; i < 2; i++) {
        const double share = (depth - body->corner) * vec2_length(form->edges[!i]) / area;
        body->points[0] = vec2_step(body->points[0], form->edges[i], share);
        sides[i] = vec2_scale(form->edges[i], 1 - 2 * share);
        exists &= share <= 0.5;
    }
    body->points[1] = vec2_add(body->points[0], sides[0]);
    body->points[2] = vec2_add(body->points[1], sides[1]);
    body->points[3] = vec2_add(body->points[0], sides[1]);
    return exists;
}

bool solid_shrink(const solid *whole, double depth, solid *smaller)
{
    *smaller = *whole;
    smaller->shrunk = depth;
    smaller->round = fmax(whole->corner - depth, 0);
    bool exists = (whole->is_insert ? set_insert_core : set_lathed_core)(smaller, fmax(depth, whole->corner));
    smaller->widest = 0;
    smaller->lowest = smaller->highest = smaller->points[0].y;
    for (int i = 0; i < SOLID_MOST_POINTS; i++) {
        smaller->widest = fmax(smaller->widest, fabs(smaller->points[i].x));
        smaller->lowest = fmin(smaller->lowest, smaller->points[i].y);
        smaller->highest = fmax(smaller->highest, smaller->points[i].y);
    }
    return exists;
}

solid solid_lathed(lathed_form form, double corner)
{
    solid body = {.lathed = form, .corner = corner};
    solid_shrink(&body, 0, &body);
    return body;
}

solid solid_insert(insert_form form, double corner)
{
    solid body = {.is_insert = true, .insert = form, .corner = corner};
    if (vec2_cross(form.edges[0], form.edges[1]) < 0)
        body.insert = (insert_form){form.nose, {form.edges[1], form.edges[0]}};
    solid_shrink(&body, 0, &body);
    return body;
}

double solid_thickness(const solid *whole)
{
    solid smaller;
    double least = whole->corner;
    double most = 2 * whole->widest + whole->corner + 1;
    while (most - least > 1e-6)
        *(solid_shrink(whole, (least + most) / 2, &smaller) ? &least : &most) = (least + most) / 2;
    return least;
}

/* From the core's outline. A solid of revolution has no face on its axis. */
static double distance_in_outline(const solid *body, vec2 point, vec2 *outward)
{
    double nearest = INFINITY;
    bool is_inside = body->widest > 0;
    vec2 away = {0, -1};
    vec2 normal = {0, -1};
    for (int i = 0; i < SOLID_MOST_POINTS - !body->is_insert; i++) {
        vec2 start = body->points[i];
        vec2 edge = vec2_sub(body->points[(i + 1) % SOLID_MOST_POINTS], start);
        vec2 from_start = vec2_sub(point, start);
        double squared = vec2_dot(edge, edge);
        double along = vec2_dot(from_start, edge);
        vec2 offset = vec2_step(from_start, edge, along <= 0 ? 0 : along >= squared ? -1 : -along / squared);
        is_inside &= vec2_cross(edge, from_start) >= 0;
        if (vec2_dot(offset, offset) < nearest) {
            nearest = vec2_dot(offset, offset);
            away = offset;
            normal = squared > 0 ? (vec2){edge.y, -edge.x} : normal;
        }
    }
    nearest = sqrt(nearest);
    is_inside &= point.y >= body->lowest;
    *outward = is_inside || nearest < 1e-12 ? vec2_unit(normal) : vec2_scale(away, 1 / nearest);
    return is_inside ? -nearest : nearest;
}

static double distance_at(const solid *body, const sweep *move, vec3 point, double share, vec3 *outward)
{
    vec3 radial;
    vec2 flat;
    vec3 from_tip = vec3_sub(point, vec3_step(move->from, move->way, share));
    double distance = distance_in_outline(body, solid_in_outline(body, move->axis, from_tip, &radial), &flat);
    *outward = vec3_step(vec3_scale(radial, flat.x), move->axis, flat.y);
    return distance - body->round;
}

/* The distance is convex along the move, so its least lies between where it falls and where it rises, and no
 * lower than where the tangents there meet. */
double solid_distance(const solid *body, const sweep *move, vec3 point, vec3 *outward)
{
    struct {
        double share, distance, rate;
        vec3 outward;
    } ends[2] = {{.share = 0}, {.share = 1}};
    for (int i = 0; i < 2; i++) {
        ends[i].distance = distance_at(body, move, point, ends[i].share, outward);
        ends[i].outward = *outward;
        ends[i].rate = -vec3_dot(*outward, move->way);
        if (i == 0 ? ends[i].rate >= 0 : ends[i].rate <= 0)
            return ends[i].distance;
    }
    double distance = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
        double share = (ends[1].distance - ends[0].distance + ends[0].rate * ends[0].share -
                        ends[1].rate * ends[1].share) /
                       (ends[0].rate - ends[1].rate);
        double floor_of_it = ends[0].distance + ends[0].rate * (share - ends[0].share);
        distance = distance_at(body, move, point, share, outward);
        double rate = -vec3_dot(*outward, move->way);
        int side = rate > 0;
        ends[side].share = share;
        ends[side].distance = distance;
        ends[side].rate = rate;
        ends[side].outward = *outward;
        if (distance - floor_of_it < 1e-5)
            break;
    }
    *outward = vec3_between(ends[0].outward, ends[1].outward, ends[0].rate / (ends[0].rate - ends[1].rate));
    return distance;
}

void solid_bounds(const solid *body, const sweep *move, vec3 *least, vec3 *greatest)
{
    double low[3];
    double high[3];
    for (int axis = 0; axis < 3; axis++) {
        vec3 along = {axis == 0, axis == 1, axis == 2};
        high[axis] = vec3_dot(solid_farthest(body, move, along), along) + body->round;
        low[axis] = vec3_dot(solid_farthest(body, move, vec3_scale(along, -1)), along) - body->round;
    }
    *least = vec3_of(low);
    *greatest = vec3_of(high);
}
