#include "check/motion/leftover.h"

#include "base/memory.h"
#include "base/platform.h"
#include "geom/spread.h"

enum {
    POINTS = 40000,
    POINTS_A_TASK = 512,
    MOST_AXES = 16,
    MOST_LEVELS = 256,
    HALVINGS = 16,
    ROUND_SIDES = 360
};

/* Cosines: of a cut that passes squarely; and of normals to the tool. */
static const double squarely = 0.99;
static const double level_floor = 0.9999;
static const double steepest_cone = 0.8;
static const double least_floor = 0.7;
static const double most_wall = 0.2;
/* Of its radius: what a rounded cutter leaves in a square corner. */
static const double corner_share = 0.42;
/* In mm: off a surface, and beyond any. */
static const double step_off = 0.004;
static const double far = 1e6;
/* In mm², for each point. */
static const double least_area = 0.04;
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

/* One point of the part, while it is measured. */
typedef struct {
    leftover *found;
    vec3 normal;
    vec3 off;     /* just before its facet */
    double sag;   /* of that */
    double depth; /* of the blank before it */
    cut_search nearest;
} spot;

static bool is_open_along(const survey *self, const spot *here, vec3 axis)
{
    return mesh_ray(&self->part->surface, vec3_step(here->off, here->normal, self->least / 2), axis, far) ==
           far;
}

static const solid *cutter_of(const survey *self, const logged_cut *cut)
{
    return &self->cuts->cutters[cut->cutter].body;
}

/* A hole or a closed pocket whose middle is not cut. A round one has no corners, so all that stays in it
 * counts. */
static void look_for_hole(const survey *self, const spot *here, vec3 axis)
{
    leftover *found = here->found;
    const double least = self->least + here->sag;
    const vec3 out = vec3_unit(vec3_across(here->normal, axis));
    const vec3 aside = vec3_cross(axis, out);
    vec3 middle = here->off;
    double widths[4] = {0};
    for (int i = 0; i < 3; i++)
        if ((widths[i] = centre_along(self, &middle, i == 1 ? aside : out)) >= far)
            return;
    widths[3] = centre_along(self, &(vec3){middle.x, middle.y, middle.z}, vec3_unit(vec3_add(out, aside)));
    const double width = fmin(widths[1], widths[2]);
    const bool is_circle =
        fmax(fmax(widths[1], widths[2]), widths[3]) - fmin(width, widths[3]) < out_of_round * width;
    if ((!is_circle && fabs(vec3_dot(here->normal, axis)) > most_wall) || !is_open_along(self, here, axis))
        return;
    const cut_search central =
        nearest_cut(self, (cut_search){.point = middle, .enough = least, .distance = width / 2});
    const cut_search *nearest = &here->nearest;
    if (central.distance > least && mesh_holds(self->raw, middle) &&
        !mesh_holds(&self->part->surface, middle)) {
        *found = (leftover){found->point, central.distance, .kind = IN_UNCUT_HOLE, .middle = middle,
                            .width = width};
    } else if (is_circle && !self->part->is_turned) {
        const cut_search any =
            nearest->cut
                ? *nearest
                : nearest_cut(self,
                              (cut_search){.point = found->point, .facing = here->normal, .distance = width});
        if (any.cut && any.distance > least + corner_share * cutter_of(self, any.cut)->corner)
            *found = (leftover){found->point, fmin(any.distance, here->depth) - here->sag, any.cut,
                                .kind = ON_WALL};
    }
}

/* A cutter that passes a little to one side is farther off than what it would leave. */
static bool measure_in_front(const survey *self, const spot *here)
{
    const cut_search *search = &here->nearest;
    const solid *body = cutter_of(self, search->cut);
    const vec3 axis = vec3_of_floats(search->cut->axis);
    const double along = vec3_dot(search->toward, search->facing) / vec3_length(search->facing);
    const double radius = body->is_insert ? body->corner : body->widest + body->round;
    const double thickness = search->distance - (1 - along) * (radius + search->distance) - here->sag;
    const bool is_floor = fabs(vec3_dot(axis, search->facing)) > least_floor;
    /* A cut far out in the waste, such as a clamp's hole, does not machine a wall. */
    if (along < squarely || thickness <= self->least ||
        (!is_floor && !body->is_insert && thickness > 2 * radius) ||
        !(body->is_insert || body->lathed.is_closed ||
          is_open_along(self, here, self->part->is_turned ? self->axes[0] : axis)))
        return false;
    *here->found = (leftover){here->found->point, thickness, search->cut,
                              .kind = self->part->is_turned ? ON_TURNED_FACE
                                      : is_floor            ? ON_FLOOR
                                                            : ON_WALL};
    return true;
}

/* On the floor of a closed pocket; an open face may well be cut only in part. Not where the part rises behind
 * it, seen from the nearest cut: that is a corner, or the foot of a wall. */
static void look_for_island(const survey *self, const spot *here, vec3 axis)
{
    const vec3 above = vec3_step(here->off, axis, self->least);
    const transform level = transform_facing(axis);
    for (int i = 0; i < 2; i++)
        if (centre_along(self, &(vec3){above.x, above.y, above.z}, transform_column(&level, i)) >= far)
            return;
    const cut_search beside = nearest_cut(self, (cut_search){.point = here->found->point,
                                                             .facing = here->normal,
                                                             .distance = far,
                                                             .cut = here->nearest.cut});
    const vec3 away = vec3_across(vec3_scale(beside.toward, -1), axis);
    if (!beside.cut || vec3_length(away) < least_floor || !is_open_along(self, here, axis))
        return;
    const double radius = cutter_of(self, beside.cut)->widest + cutter_of(self, beside.cut)->round;
    here->found->is_raw_floor = mesh_ray(&self->part->surface, above, vec3_unit(away), radius) == radius;
    here->found->cut = beside.cut;
    here->found->middle = axis;
    here->found->width = here->depth;
}

static void measure_raw_point(const survey *self, spot *here, const logged_cut *likely)
{
    here->depth = mesh_holds(self->raw, here->off) ? mesh_ray(self->raw, here->off, here->normal, far) : 0;
    if (here->depth <= self->least + here->sag)
        return;
    here->nearest = nearest_cut(
        self, (cut_search){.point = here->found->point,
                           .facing = here->normal,
                           .enough = self->least,
                           .distance = mesh_ray(&self->part->surface, here->off, here->normal, here->depth),
                           .cut = likely});
    if (here->nearest.cut && measure_in_front(self, here))
        return;
    for (size_t i = 0; i < self->axis_count && here->found->thickness == 0; i++) {
        const double rise = vec3_dot(here->normal, self->axes[i]);
        if (rise > level_floor && !self->part->is_turned)
            look_for_island(self, here, self->axes[i]);
        else if (rise > -most_wall && rise < steepest_cone)
            look_for_hole(self, here, self->axes[i]);
    }
}

static void measure_points(void *context, size_t task)
{
    const survey *self = context;
    const mesh *surface = &self->part->surface;
    const logged_cut *likely = NULL;
    for (size_t i = task * POINTS_A_TASK; i < (task + 1) * POINTS_A_TASK && i < self->count; i++) {
        const uint32_t number = self->points[i].triangle;
        spot here = {.found = &self->list[i],
                     .sag = surface->sags ? (double)fmaxf(surface->sags[number][0], surface->sags[number][1])
                                          : 0};
        const vec3 point = here.found->point = place_of(self->part, &self->points[i]);
        const double least = self->least + here.sag;
        here.nearest = nearest_cut(
            self, (cut_search){.point = point, .enough = least, .distance = least, .cut = likely});
        if (here.nearest.cut) {
            here.found->is_finished_floor =
                vec3_dot(here.nearest.toward, vec3_of_floats(here.nearest.cut->axis)) > level_floor &&
                fabs(vec3_dot(here.nearest.toward, vec3_of_floats(surface->triangles[number].normal))) >
                    level_floor;
        } else if (!self->part->is_turned || is_round(self, point)) {
            here.normal = normal_of(self, number);
            here.off = vec3_step(spread_place(surface, &self->points[i]), here.normal, step_off);
            measure_raw_point(self, &here, likely);
        }
        likely = here.nearest.cut ? here.nearest.cut : likely;
    }
}

/* Up to the blank's top, or to the first cut above. */
static double height_of_island(const survey *self, const leftover *here)
{
    double low = 0;
    double high = here->width + step_off;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = i == 0 ? high - step_off : (low + high) / 2;
        const bool is_cut =
            nearest_cut(self, (cut_search){.point = vec3_step(here->point, here->middle, middle),
                                           .enough = 1e-6,
                                           .distance = 1e-6})
                .cut != NULL;
        if (i == 0 && !is_cut)
            break;
        *(is_cut ? &high : &low) = middle;
    }
    return high;
}

/* A floor that is cut to size at some point is machined all over its level. */
static void measure_islands(const survey *self)
{
    for (size_t k = 0; k < self->axis_count; k++) {
        double levels[MOST_LEVELS];
        size_t count = 0;
        for (int round = 0; round < 2; round++)
            for (leftover *here = self->list; here < self->list + self->count; here++) {
                if (round == 0 ? !here->is_finished_floor
                               : !here->is_raw_floor || vec3_dot(here->middle, self->axes[k]) < level_floor)
                    continue;
                const double level = vec3_dot(here->point, self->axes[k]);
                size_t known = 0;
                while (known < count && fabs(levels[known] - level) > step_off)
                    known++;
                if (round == 0 && known == count && count < MOST_LEVELS)
                    levels[count++] = level;
                if (round == 1 && known < count)
                    *here =
                        (leftover){here->point, height_of_island(self, here), here->cut, .kind = ON_FLOOR};
            }
    }
}

static size_t keep_thick(const survey *self)
{
    size_t kept = 0;
    for (const leftover *here = self->list; here < self->list + self->count; here++) {
        leftover copy = *here;
        if (self->part->is_turned) {
            copy.point = (vec3){hypot(here->point.x, here->point.y), 0, here->point.z};
            copy.middle = (vec3){0, 0, here->middle.z};
        }
        if (copy.thickness > self->least)
            self->list[kept++] = copy;
    }
    return kept;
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
    const bool sound =
        whole.list && whole.points && cut_log_finish(cuts) && blank_mesh(raw, ROUND_SIDES, &plain);
    if (sound && cuts->count > 0) {
        const double area = spread_area(&part->surface);
        whole.count = spread_points(&part->surface, whole.points,
                                    (size_t)fmin(area / least_area + (double)part->surface.count, POINTS));
        find_axes(&whole);
        pool_run(measure_points, &whole, whole.count / POINTS_A_TASK + 1);
        measure_islands(&whole);
        leftover_report(whole.list, keep_thick(&whole), cuts, sqrt(2 * area / (double)(whole.count + 1)),
                        found);
    }
    mesh_free(&plain);
    memory_free(whole.list);
    memory_free(whole.points);
    return sound;
}
