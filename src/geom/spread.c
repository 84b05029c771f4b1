#include "geom/spread.h"

/* A mesh of few triangles has no small features, and gets at most so many extra points on each. */
static const double most_extra = 4;

static double area_of(const triangle *facet)
{
    vec3 corners[3];
    triangle_corners(facet, corners);
    return vec3_length(vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]))) / 2;
}

double spread_area(const mesh *self)
{
    double area = 0;
    for (size_t i = 0; i < self->count; i++)
        area += area_of(&self->triangles[i]);
    return area;
}

/* By the steps of the plastic number, which spread evenly in two dimensions; and a little off the edges. */
static mesh_point point_on(uint32_t number, size_t step)
{
    double shares[2] = {fmod(0.5 + 0.7548776662 * (double)step, 1),
                        fmod(0.5 + 0.5698402910 * (double)step, 1)};
    const bool is_beyond = shares[0] + shares[1] > 1;
    for (int i = 0; i < 2; i++)
        shares[i] = 0.002 + 0.994 * (is_beyond ? 1 - shares[i] : shares[i]);
    return (mesh_point){number, {shares[0], shares[1], 1 - shares[0] - shares[1]}};
}

size_t spread_points(const mesh *self, mesh_point *points, size_t room)
{
    const double each = fmin((double)room / 2 / (double)self->count, most_extra);
    const double density = ((double)room - each * (double)self->count) / spread_area(self);
    double owed = 0;
    size_t count = 0;
    for (uint32_t i = 0; i < self->count; i++) {
        const double area = area_of(&self->triangles[i]);
        owed += area > 1e-9 ? density * area + each : 0;
        for (; (double)count + 1 <= owed && count < room; count++)
            points[count] = point_on(i, count);
    }
    return count;
}

vec3 spread_place(const mesh *self, const mesh_point *point)
{
    vec3 sum = {0};
    for (int i = 0; i < 3; i++)
        sum = vec3_step(sum, vec3_of_floats(self->triangles[point->triangle].corners[i]), point->weights[i]);
    return sum;
}
