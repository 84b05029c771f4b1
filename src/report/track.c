#include "report/track.h"

#include "base/memory.h"
#include "base/number.h"

/* How many mm of stray each of these counts for. */
static const double change_of_kind = 1e4;
static const double doubled_value = 0.1;
static const double turned_radian = 20;
static const double shifted_mm = 100;

static double stray_without(const track_point *point)
{
    return vec3_distance(point->tip, track_nearest(point[-1].tip, point[1].tip, point->tip)) +
           fmax(point->stray, point[1].stray);
}

static double contrast(double one, double other)
{
    return one + other > 0 ? doubled_value * fabs(one - other) / fmax(one, other) : 0;
}

static double cost_of_losing(const track_point *point)
{
    const track_point *next = point + 1;
    return stray_without(point) +
           change_of_kind *
               (point->way != next->way || point->tool != next->tool || point->file != next->file) +
           contrast(point->feed, next->feed) + contrast(point->force, next->force) +
           turned_radian *
               vec3_distance(point->axis, track_nearest(point[-1].axis, next->axis, point->axis)) +
           shifted_mm *
               vec3_distance(point->shift, track_nearest(point[-1].shift, next->shift, point->shift));
}

/* Of the cheaper half, it drops no two neighbours, so that each cost holds. */
static void thin(track *self)
{
    enum { SAMPLES = 1001 };
    track_point *points = self->points;
    double costs[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++)
        costs[i] = cost_of_losing(&points[1 + i * (self->count - 2) / SAMPLES]);
    number_sort(costs, SAMPLES);
    size_t kept = 1;
    for (size_t i = 1; i < self->count; i++) {
        if (i + 1 < self->count && !(cost_of_losing(&points[i]) > costs[SAMPLES / 2])) {
            points[i + 1].stray = stray_without(&points[i]);
            points[i + 1].force = fmax(points[i].force, points[i + 1].force);
            points[i + 1].deflection = fmax(points[i].deflection, points[i + 1].deflection);
            i++;
        }
        points[kept++] = points[i];
    }
    self->count = kept;
}

void track_add(track *self, const track_point *next)
{
    if (self->most > 0 && self->count == self->most)
        thin(self);
    self->given++;
    if (memory_make_room((void **)&self->points, &self->capacity, self->count + 1, sizeof *next))
        self->points[self->count++] = *next;
    else
        self->out_of_memory = true;
}

double track_stray(const track *self)
{
    double farthest = 0;
    for (size_t i = 0; i < self->count; i++)
        farthest = fmax(farthest, self->points[i].stray);
    return farthest;
}

void track_free(track *self)
{
    memory_free(self->points);
}
