#include "geom/convex.h"

convex convex_box(vec3 least, vec3 greatest)
{
    const vec3 half = vec3_scale(vec3_sub(greatest, least), 0.5);
    return (convex){.corners = {vec3_add(least, half)},
                    .corner_count = 1,
                    .spans = {{half.x, 0, 0}, {0, half.y, 0}, {0, 0, half.z}},
                    .span_count = 3};
}

convex convex_moved(const convex *shape, const transform *frame)
{
    convex moved = *shape;
    for (int i = 0; i < shape->corner_count; i++)
        moved.corners[i] = transform_point(frame, shape->corners[i]);
    for (int i = 0; i < shape->span_count; i++)
        moved.spans[i] = transform_direction(frame, shape->spans[i]);
    moved.axis = transform_direction(frame, shape->axis);
    return moved;
}

vec3 convex_farthest(const convex *shape, vec3 direction)
{
    vec3 point = shape->corners[0];
    for (int i = 1; i < shape->corner_count; i++)
        point =
            vec3_dot(shape->corners[i], direction) > vec3_dot(point, direction) ? shape->corners[i] : point;
    for (int i = 0; i < shape->span_count; i++)
        point = vec3_step(point, shape->spans[i], vec3_dot(shape->spans[i], direction) > 0 ? 1 : -1);
    return shape->body ? solid_farthest(shape->body, &(sweep){point, {0, 0, 0}, shape->axis}, direction)
                       : point;
}

/* A box at half the nearest gap so far is not opened, which bounds the work between parallel faces. */
bool gap_search_enters(gap_search *search, vec3 least, vec3 greatest)
{
    if (search->found == 0)
        return false;
    const convex box = convex_box(least, greatest);
    const double apart = search->measure(search->thing, &box, search->found);
    if (apart < search->found / 2)
        return true;
    search->least = fmin(search->least, apart);
    return false;
}

void gap_search_take(gap_search *search, const convex *shape)
{
    if (search->found > 0)
        search->found = fmin(search->found, search->measure(search->thing, shape, search->found));
    search->least = fmin(search->least, search->found);
}

double convex_gap_to_mesh(const mesh *surface, gap_measure *measure, const void *thing, double within)
{
    gap_search search = {measure, thing, within, within};
    uint32_t stack[MESH_DEEPEST] = {0};
    for (int depth = surface->count > 0; depth > 0;) {
        const mesh_node *node = &surface->nodes[stack[--depth]];
        if (!gap_search_enters(&search, vec3_of_floats(node->least), vec3_of_floats(node->greatest)))
            continue;
        for (uint32_t i = 0; i < node->count; i++) {
            convex facet = {.corner_count = 3};
            triangle_corners(&surface->triangles[node->first + i], facet.corners);
            gap_search_take(&search, &facet);
        }
        for (uint32_t i = 0; node->count == 0 && i < 2; i++)
            stack[depth++] = node->first + i;
    }
    return search.least;
}
