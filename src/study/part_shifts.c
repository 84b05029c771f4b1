/* Guesses a model's shift along one axis. A cut that runs square to the axis leaves a face at a known level,
 * and a good shift brings many of the model's faces to such levels. */
#include <stdlib.h>

#include "base/memory.h"
#include "study/fit_part.h"

enum { MOST_LEVELS = 48, BEST_SHIFTS = 4 };

/* In mm: how nearly the parts of one level agree, and two levels that match. */
static const double same_level = 0.004;
static const double like_level = 0.04;
/* Sines: of a cut that runs square to the axis, and of a facet that faces along it. */
static const double square_cut = 0.03;
static const double square_facet = 0.14;

typedef struct {
    double at, weight;
} level;

/* Starts zeroed. */
typedef struct {
    level *list;
    size_t count, capacity;
    bool out_of_memory;
} levels;

static void add(levels *self, double at, double weight)
{
    if (self->count > 0 && fabs(self->list[self->count - 1].at - at) < same_level)
        self->list[self->count - 1].weight += weight;
    else if (memory_make_room((void **)&self->list, &self->capacity, self->count + 1, sizeof *self->list))
        self->list[self->count++] = (level){at, weight};
    else
        self->out_of_memory = true;
}

static int by_place(const void *one, const void *other)
{
    const level *first = one;
    const level *second = other;
    return (first->at > second->at) - (first->at < second->at);
}

static int heaviest_first(const void *one, const void *other)
{
    const level *first = one;
    const level *second = other;
    return first->weight != second->weight ? (first->weight < second->weight ? 1 : -1) : by_place(one, other);
}

/* Joins those within a width, at the place of the heaviest, and keeps the heaviest few. */
static void keep_heaviest(levels *self, double width, size_t most)
{
    size_t kept = 0;
    if (self->count == 0)
        return;
    qsort(self->list, self->count, sizeof *self->list, by_place);
    for (size_t first = 0, next = 0; first < self->count; first = next) {
        level joined = {0};
        double heaviest = -1;
        for (; next < self->count && self->list[next].at - self->list[first].at <= width; next++) {
            joined.at = self->list[next].weight > heaviest ? self->list[next].at : joined.at;
            heaviest = fmax(heaviest, self->list[next].weight);
            joined.weight += self->list[next].weight;
        }
        self->list[kept++] = joined;
    }
    qsort(self->list, kept, sizeof *self->list, heaviest_first);
    self->count = kept < most ? kept : most;
}

/* A hole's wall counts where it is farthest along the axis. The way that a face looks is not known. */
static void find_faces(levels *faces, const mesh *model, vec3 direction)
{
    for (const triangle *facet = model->triangles; facet < model->triangles + model->count; facet++) {
        vec3 corners[3];
        triangle_corners(facet, corners);
        const vec3 area = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
        for (int i = 0; i < 3 && vec3_length(vec3_across(area, direction)) < square_facet * vec3_length(area);
             i++)
            add(faces, vec3_dot(corners[i], direction), vec3_length(area));
    }
    keep_heaviest(faces, same_level, 2 * (size_t)MOST_LEVELS);
}

/* Those that the cutters leave on one side. */
static void find_cut_faces(levels *faces, const cut_log *cuts, vec3 direction, double side)
{
    const vec3 toward = vec3_scale(direction, side);
    faces->count = 0;
    for (const logged_cut *cut = cuts->cuts; cut < cuts->cuts + cuts->count; cut++) {
        const sweep travelled = cut_sweep(cut);
        const solid *body = &cuts->cutters[cut->cutter].body;
        const double length = vec3_length(travelled.way);
        const bool is_plunge =
            vec3_dot(travelled.way, toward) > 0.99 * length && vec3_dot(travelled.axis, toward) < -0.99;
        if (vec3_dot(travelled.axis, toward) < 0.01 &&
            (is_plunge || fabs(vec3_dot(travelled.way, toward)) < square_cut * length))
            add(faces, side * (vec3_dot(solid_farthest(body, &travelled, toward), toward) + body->round),
                is_plunge ? 1 : length);
    }
    keep_heaviest(faces, same_level, MOST_LEVELS);
}

/* CAM's origin is often the model's own, or its middle, its top or its least corner. */
static size_t add_usual_shifts(const mesh *model, vec3 direction, const cut_log *cuts, vec3 along,
                               double *shifts)
{
    vec3 least;
    vec3 greatest;
    double cut[2] = {HUGE_VAL, -HUGE_VAL};
    mesh_bounds(model, &least, &greatest);
    const double ends[2] = {vec3_dot(least, direction), vec3_dot(greatest, direction)};
    for (size_t i = 0; i < cuts->count; i++) {
        const sweep travelled = cut_sweep(&cuts->cuts[i]);
        cut[0] = fmin(cut[0], vec3_dot(vec3_add(travelled.from, travelled.way), along));
        cut[1] = fmax(cut[1], vec3_dot(vec3_add(travelled.from, travelled.way), along));
    }
    shifts[0] = 0;
    shifts[1] = along.z != 0 ? -fmax(ends[0], ends[1]) : (cut[0] + cut[1] - ends[0] - ends[1]) / 2;
    shifts[2] = -fmin(ends[0], ends[1]);
    return 3;
}

size_t part_shifts(const mesh *model, const transform *turn, const cut_log *cuts, vec3 direction,
                   double shifts[SHIFTS_MOST])
{
    const transform back = transform_inverse(turn);
    const vec3 own = transform_direction(&back, direction);
    levels faces = {0};
    levels cut = {0};
    levels votes = {0};
    find_faces(&faces, model, own);
    for (int side = -1; side <= 1; side += 2) {
        find_cut_faces(&cut, cuts, direction, side);
        for (size_t i = 0; i < cut.count * faces.count; i++) {
            const level *one = &cut.list[i / faces.count];
            const level *other = &faces.list[i % faces.count];
            add(&votes, one->at - other->at, sqrt(sqrt(one->weight * other->weight)));
        }
    }
    keep_heaviest(&votes, like_level, BEST_SHIFTS);
    size_t count = 0;
    for (; count < votes.count; count++)
        shifts[count] = votes.list[count].at;
    count += add_usual_shifts(model, own, cuts, direction, shifts + count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool is_new = true;
        for (size_t k = 0; k < kept; k++)
            is_new &= fabs(shifts[k] - shifts[i]) > like_level;
        shifts[kept] = shifts[i];
        kept += is_new;
    }
    memory_free(faces.list);
    memory_free(cut.list);
    memory_free(votes.list);
    return faces.out_of_memory || cut.out_of_memory || votes.out_of_memory ? 0 : kept;
}
