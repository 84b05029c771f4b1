/* What a line or a point meets of a mesh. */
#include "geom/gjk.h"
#include "geom/mesh.h"

enum { MOST_CROSSINGS = 1024 };

void mesh_bounds(const mesh *self, vec3 *least, vec3 *greatest)
{
    *least = vec3_of_floats(self->nodes->least);
    *greatest = vec3_of_floats(self->nodes->greatest);
}

static bool crosses(const triangle *facet, const double point[3], int axis, double *place)
{
    int first = (axis + 1) % 3;
    int second = (axis + 2) % 3;
    double areas[3];
    for (int i = 0; i < 3; i++) {
        const float *one = facet->corners[(i + 1) % 3];
        const float *other = facet->corners[(i + 2) % 3];
        areas[i] = ((double)one[first] - point[first]) * ((double)other[second] - point[second]) -
                   ((double)one[second] - point[second]) * ((double)other[first] - point[first]);
    }
    if (areas[0] * areas[1] <= 0 || areas[0] * areas[2] <= 0)
        return false;
    *place = (areas[0] * (double)facet->corners[0][axis] + areas[1] * (double)facet->corners[1][axis] +
              areas[2] * (double)facet->corners[2][axis]) /
             (areas[0] + areas[1] + areas[2]);
    return true;
}

size_t mesh_crossings(const mesh *self, vec3 point, int axis, double *places, size_t room)
{
    /* An odd shift keeps the line off the edges that round numbers lie on. */
    const double at[3] = {point.x + 1.1317e-7, point.y + 0.7193e-7, point.z + 1.7411e-7};
    int first = (axis + 1) % 3;
    int second = (axis + 2) % 3;
    uint32_t stack[MESH_DEEPEST] = {0};
    size_t count = 0;
    for (int depth = self->count > 0; depth > 0;) {
        const mesh_node *node = &self->nodes[stack[--depth]];
        if (at[first] < (double)node->least[first] || at[first] > (double)node->greatest[first] ||
            at[second] < (double)node->least[second] || at[second] > (double)node->greatest[second])
            continue;
        for (uint32_t i = 0; i < 2 && node->count == 0; i++)
            stack[depth++] = node->first + i;
        for (uint32_t i = 0; i < node->count && count < room; i++) {
            double place = 0;
            if (!crosses(&self->triangles[node->first + i], at, axis, &place))
                continue;
            size_t slot = count++;
            for (; slot > 0 && places[slot - 1] > place; slot--)
                places[slot] = places[slot - 1];
            places[slot] = place;
        }
    }
    return count;
}

bool mesh_holds(const mesh *self, vec3 point)
{
    double places[MOST_CROSSINGS];
    double along[3];
    int votes = 0;
    vec3_store(point, along);
    for (int axis = 0; axis < 3 && votes < 2 && axis - votes < 2; axis++) {
        size_t count = mesh_crossings(self, point, axis, places, MOST_CROSSINGS);
        size_t below = 0;
        while (below < count && places[below] < along[axis])
            below++;
        votes += below % 2 == 1 && (count - below) % 2 == 1;
    }
    return votes >= 2;
}

static double distance_to_box(const mesh_node *node, vec3 point)
{
    return vec3_length(
        vec3_box_gap(vec3_of_floats(node->least), vec3_of_floats(node->greatest), point, point));
}

vec3 triangle_way_to(const triangle *facet, vec3 point)
{
    vec3 corners[3];
    double weights[3];
    triangle_corners(facet, corners);
    for (int k = 0; k < 3; k++)
        corners[k] = vec3_sub(corners[k], point);
    gjk_nearest_weights(corners, weights);
    return vec3_step(vec3_step(vec3_scale(corners[0], weights[0]), corners[1], weights[1]), corners[2],
                     weights[2]);
}

size_t mesh_near(const mesh *self, vec3 point, double within, uint32_t *found, size_t room)
{
    uint32_t stack[MESH_DEEPEST] = {0};
    size_t count = 0;
    for (int depth = self->count > 0; depth > 0 && count < room;) {
        const mesh_node *node = &self->nodes[stack[--depth]];
        if (distance_to_box(node, point) > within)
            continue;
        for (uint32_t i = 0; i < 2 && node->count == 0; i++)
            stack[depth++] = node->first + i;
        for (uint32_t i = node->first; i < node->first + node->count && count < room; i++)
            if (vec3_length(triangle_way_to(&self->triangles[i], point)) <= within)
                found[count++] = i;
    }
    return count;
}

double mesh_nearest(const mesh *self, vec3 point, double within, vec3 *found)
{
    uint32_t stack[MESH_DEEPEST] = {0};
    for (int depth = self->count > 0; depth > 0;) {
        const mesh_node *node = &self->nodes[stack[--depth]];
        if (distance_to_box(node, point) >= within)
            continue;
        if (node->count == 0) {
            bool second_is_nearer = distance_to_box(&self->nodes[node->first + 1], point) <
                                    distance_to_box(&self->nodes[node->first], point);
            stack[depth++] = node->first + !second_is_nearer;
            stack[depth++] = node->first + second_is_nearer;
        }
        for (uint32_t i = 0; i < node->count; i++) {
            const vec3 offset = triangle_way_to(&self->triangles[node->first + i], point);
            if (vec3_length(offset) < within) {
                within = vec3_length(offset);
                *found = vec3_add(point, offset);
            }
        }
    }
    return within;
}

static bool ray_meets_box(const mesh_node *node, const double from[3], const double direction[3], double most)
{
    double least = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double rate = 1 / (direction[axis] == 0 ? 1e-30 : direction[axis]);
        const double one = ((double)node->least[axis] - 1e-6 - from[axis]) * rate;
        const double other = ((double)node->greatest[axis] + 1e-6 - from[axis]) * rate;
        least = fmax(least, fmin(one, other));
        most = fmin(most, fmax(one, other));
    }
    return least <= most;
}

/* By Möller and Trumbore. Negative where it misses. */
static double ray_to_triangle(const triangle *facet, vec3 from, vec3 direction)
{
    vec3 corners[3];
    triangle_corners(facet, corners);
    const vec3 first = vec3_sub(corners[1], corners[0]);
    const vec3 second = vec3_sub(corners[2], corners[0]);
    const vec3 offset = vec3_sub(from, corners[0]);
    const vec3 across = vec3_cross(direction, second);
    const vec3 up = vec3_cross(offset, first);
    const double volume = vec3_dot(first, across);
    if (fabs(volume) < 1e-14)
        return -1;
    const double u = vec3_dot(offset, across) / volume;
    const double v = vec3_dot(direction, up) / volume;
    return u >= -1e-9 && v >= -1e-9 && u + v <= 1 + 1e-9 ? vec3_dot(second, up) / volume : -1;
}

double mesh_ray(const mesh *self, vec3 from, vec3 direction, double most)
{
    const double start[3] = {from.x, from.y, from.z};
    const double along[3] = {direction.x, direction.y, direction.z};
    uint32_t stack[MESH_DEEPEST] = {0};
    for (int depth = self->count > 0; depth > 0;) {
        const mesh_node *node = &self->nodes[stack[--depth]];
        if (!ray_meets_box(node, start, along, most))
            continue;
        for (uint32_t i = 0; i < 2 && node->count == 0; i++)
            stack[depth++] = node->first + i;
        for (uint32_t i = 0; i < node->count; i++) {
            const double distance = ray_to_triangle(&self->triangles[node->first + i], from, direction);
            most = distance >= 0 && distance < most ? distance : most;
        }
    }
    return most;
}
