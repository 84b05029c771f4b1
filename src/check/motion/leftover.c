#include "check/motion/leftover.h"

#include "base/memory.h"
#include "base/platform.h"
#include "geom/spread.h"

enum { POINTS = 40000, POINTS_A_TASK = 512, MOST_AXES = 16, ROUND_SIDES = 360 };

/* Cosines: of a cut that passes squarely, of a floor's normal to the tool, and of a hole's wall to it. */
static const double squarely = 0.99;
static const double least_floor = 0.7;
static const double most_wall = 0.2;
/* In mm: off a surface, and beyond any. */
static const double step_off = 0.004;
static const double far = 1e6;
/* Of the radius: how far the facets of a turned face lie off a circle. */
static const double out_of_round = 0.04;

typedef struct {
    const cut_log *cuts;
    const obstacle *part;
    const mesh *raw;
    double least;
    vec3 axes[MOST_AXES];
    size_t axis_count;
    leftover *list;
    mesh_point *points;
    size_t count;
} survey;

/* A turned face keeps the radius of its corners, which its facets fall short of. */
static vec3 place_of(const obstacle *part, const mesh_point *on)
{
    const triangle *facet = &part->surface.triangles[on->triangle];
    const vec3 point = spread_place(&part->surface, on);
    double radius = 0;
    if (!part->is_turned || fabsf(facet->normal[2]) > 0.999F)
        return point;
    for (int i = 0; i < 3; i++)
        radius += on->weights[i] * (double)hypotf(facet->corners[i][0], facet->corners[i][1]);
    const double scale = radius / (hypot(point.x, point.y) + 1e-9);
    return (vec3){point.x * scale, point.y * scale, point.z};
}

static void find_axes(survey *self)
{
    for (size_t i = 0; i < self->cuts->count && self->axis_count < MOST_AXES; i++) {
        const vec3 axis = self->part->is_turned ? (vec3){0, 0, 1} : vec3_of_floats(self->cuts->cuts[i].axis);
        size_t known = 0;
        while (known < self->axis_count && vec3_dot(self->axes[known], axis) < squarely)
            known++;
        if (known == self->axis_count)
            self->axes[self->axis_count++] = axis;
    }
}

/* On a lathe in the plane of the profile, on either side of the centre. */
static cut_search nearest_cut(const survey *self, cut_search search)
{
    if (self->part->is_turned) {
        const double radius = hypot(search.point.x, search.point.y);
        const double outward =
            (search.point.x * search.facing.x + search.point.y * search.facing.y) / (radius + 1e-9);
        search.point = (vec3){search.point.z, 0, radius};
        search.facing = (vec3){search.facing.z, 0, outward};
    }
    cut_log_nearest(self->cuts, &search);
    cut_search beyond = search;
    beyond.point.z *= -1;
    beyond.facing.z *= -1;
    if (self->part->is_turned)
        cut_log_nearest(self->cuts, &beyond);
    return beyond.distance < search.distance ? beyond : search;
}

/* Out of the part; on an open surface, toward the tool. */
static vec3 normal_of(const survey *self, uint32_t number)
{
    const vec3 normal = vec3_of_floats(self->part->surface.triangles[number].normal);
    const vec3 middle = spread_place(&self->part->surface, &(mesh_point){number, {0.3, 0.3, 0.4}});
    const bool is_before = mesh_holds(&self->part->surface, vec3_step(middle, normal, step_off));
    const bool is_behind = mesh_holds(&self->part->surface, vec3_step(middle, normal, -step_off));
    return vec3_scale(normal,
                      (is_before != is_behind ? is_before : vec3_dot(normal, self->axes[0]) < 0) ? -1 : 1);
}

/* A keyway or a cross hole is not turned. */
static bool is_round(const survey *self, vec3 point)
{
    const double within = out_of_round * hypot(point.x, point.y) + step_off;
    bool holds = true;
    for (int i = 1; i <= 4; i++)
        holds = holds && mesh_nearest(&self->part->surface, vec3_turn(point, self->axes[0], i * 1.2), within,
                                      &(vec3){0}) < within;
    return holds;
}

/* Moves a point to the middle between the walls, and gives their distance; more than `far` if there is one
 * only. */
static double centre_along(const survey *self, vec3 *point, vec3 direction)
{
    const double ahead = mesh_ray(&self->part->surface, *point, direction, far);
    const double behind = mesh_ray(&self->part->surface, *point, vec3_scale(direction, -1), far);
    *point = vec3_step(*point, direction, (ahead - behind) / 2);
    return ahead + behind;
}

/* A hole or a closed pocket that is open toward a tool. */
static void look_for_hole(const survey *self, leftover *here, vec3 normal, vec3 axis, double least)
{
    const vec3 out = vec3_unit(vec3_across(normal, axis));
    vec3 middle = vec3_step(here->point, out, step_off);
    double widths[3] = {0};
    for (int i = 0; i < 3; i++)
        if ((widths[i] = centre_along(self, &middle, i == 1 ? vec3_cross(axis, out) : out)) >= far)
            return;
    if (mesh_ray(&self->part->surface, middle, axis, far) < far || !mesh_holds(self->raw, middle) ||
        mesh_holds(&self->part->surface, middle))
        return;
    here->width = fmin(widths[1], widths[2]);
    const cut_search search =
        nearest_cut(self, (cut_search){.point = middle, .enough = least, .distance = here->width / 2});
    here->thickness = search.distance > least ? search.distance : 0;
    here->middle = vec3_across(middle, axis);
}

/* A cutter that passes a little to one side is farther off than what it would leave. */
static bool measure_in_front(const survey *self, leftover *here, const cut_search *search, double least)
{
    const solid *body = &self->cuts->cutters[search->cut->cutter].body;
    const double along = vec3_dot(search->toward, search->facing) / vec3_length(search->facing);
    const double radius = body->is_insert ? body->corner : body->widest + body->round;
    const double thickness = search->distance - (1 - along) * (radius + search->distance);
    here->is_floor = fabs(vec3_dot(vec3_of_floats(search->cut->axis), search->facing)) > least_floor;
    /* A cut far out in the waste, such as a clamp's hole, does not machine a wall. */
    if (along < squarely || thickness <= least ||
        (!here->is_floor && !body->is_insert && thickness > 2 * radius))
        return false;
    here->thickness = thickness;
    here->cut = search->cut;
    return true;
}

static void measure_point(const survey *self, size_t index, const logged_cut **likely)
{
    const mesh *surface = &self->part->surface;
    const uint32_t number = self->points[index].triangle;
    leftover *here = &self->list[index];
    here->point = place_of(self->part, &self->points[index]);
    const double least =
        self->least + (surface->sags ? (double)fmaxf(surface->sags[number][0], surface->sags[number][1]) : 0);
    cut_search search = nearest_cut(
        self, (cut_search){.point = here->point, .enough = least, .distance = least, .cut = *likely});
    if (!search.cut && (!self->part->is_turned || is_round(self, here->point))) {
        const vec3 normal = normal_of(self, number);
        const vec3 off = vec3_step(here->point, normal, step_off);
        const double depth = mesh_holds(self->raw, off) ? mesh_ray(self->raw, off, normal, far) : 0;
        if (depth <= least)
            return;
        search = nearest_cut(
            self,
            (cut_search){.point = here->point,
                         .facing = normal,
                         .enough = least,
                         .distance = self->part->is_turned ? depth : mesh_ray(surface, off, normal, depth),
                         .cut = *likely});
        const bool is_machined = search.cut && measure_in_front(self, here, &search, least);
        for (size_t i = 0; i < self->axis_count && !is_machined && here->thickness == 0; i++)
            if (fabs(vec3_dot(normal, self->axes[i])) < most_wall)
                look_for_hole(self, here, normal, self->axes[i], least);
    }
    *likely = search.cut ? search.cut : *likely;
}

static void measure_points(void *context, size_t task)
{
    const survey *self = context;
    const logged_cut *likely = NULL;
    for (size_t i = task * POINTS_A_TASK; i < (task + 1) * POINTS_A_TASK && i < self->count; i++)
        measure_point(self, i, &likely);
}

static bool mesh_blank(const blank *raw, mesh *into)
{
    const vec2 outline[] = {{raw->least.z, 0},
                            {raw->least.z, raw->greatest.x},
                            {raw->greatest.z, raw->greatest.x},
                            {raw->greatest.z, 0}};
    return (raw->kind == BLANK_CYLINDER ? mesh_add_turned(into, outline, COUNT(outline), ROUND_SIDES)
                                        : mesh_add_box(into, raw->least, raw->greatest)) &&
           mesh_finish(into);
}

bool leftover_find(cut_log *cuts, const obstacle *part, const blank *raw, double least, findings *found)
{
    mesh plain = {0};
    survey whole = {.cuts = cuts,
                    .part = part,
                    .raw = raw->kind == BLANK_MESH ? &raw->surface : &plain,
                    .least = least,
                    .list = memory_zeroed(POINTS * sizeof *whole.list),
                    .points = memory_zeroed(POINTS * sizeof *whole.points)};
    const bool sound = whole.list && whole.points && cut_log_finish(cuts) &&
                       (raw->kind == BLANK_MESH || mesh_blank(raw, &plain));
    if (sound && cuts->count > 0) {
        thread_pool workers = {.work = measure_points, .context = &whole};
        whole.count = spread_points(&part->surface, whole.points, POINTS);
        find_axes(&whole);
        pool_add(&workers, whole.count / POINTS_A_TASK + 1);
        pool_finish(&workers);
        pool_free(&workers);
        size_t kept = 0;
        for (const leftover *here = whole.list; here < whole.list + whole.count; here++)
            if (here->thickness > 0) {
                whole.list[kept] = *here;
                if (part->is_turned)
                    whole.list[kept].point = (vec3){hypot(here->point.x, here->point.y), 0, here->point.z};
                whole.list[kept++].is_floor &= !part->is_turned;
            }
        leftover_report(whole.list, kept, cuts, sqrt(2 * spread_area(&part->surface) / POINTS), found);
    }
    mesh_free(&plain);
    memory_free(whole.list);
    memory_free(whole.points);
    return sound;
}
