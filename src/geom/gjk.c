#include "geom/gjk.h"

#include "geom/convex.h"

enum { MOST_STEPS = 60 };
static const double precision = 1e-6;

/* Differences between points of the solid and of the triangle, whose hull closes in on the origin. */
typedef struct {
    int count;
    vec3 points[4], on_triangle[4];
    double weights[4];
} simplex;

static double share_on_line(vec3 from, vec3 to)
{
    vec3 way = vec3_sub(to, from);
    double along = -vec3_dot(from, way);
    double squared = vec3_dot(way, way);
    return along <= 0 ? 0 : along >= squared ? 1 : along / squared;
}

void gjk_nearest_weights(const vec3 corners[3], double weights[3])
{
    vec3 normal = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    double area = vec3_dot(normal, normal);
    bool is_over_face = area > 1e-24;
    for (int i = 0; i < 3 && is_over_face; i++) {
        weights[i] = vec3_dot(normal, vec3_cross(corners[(i + 1) % 3], corners[(i + 2) % 3]));
        is_over_face = weights[i] >= 0;
    }
    double sum = is_over_face ? weights[0] + weights[1] + weights[2] : 0;
    if (sum > 0) {
        vec3_store(vec3_scale(vec3_of(weights), 1 / sum), weights);
        return;
    }
    double nearest = INFINITY;
    for (int i = 0; i < 3; i++) {
        double share = share_on_line(corners[i], corners[(i + 1) % 3]);
        vec3 point = vec3_between(corners[i], corners[(i + 1) % 3], share);
        if (i == 0 || vec3_dot(point, point) < nearest) {
            nearest = vec3_dot(point, point);
            weights[i] = 1 - share;
            weights[(i + 1) % 3] = share;
            weights[(i + 2) % 3] = 0;
        }
    }
}

static vec3 weighted(const vec3 *points, const double *weights, int count)
{
    vec3 sum = {0};
    for (int i = 0; i < count; i++)
        sum = vec3_step(sum, points[i], weights[i]);
    return sum;
}

/* False where the origin is inside. */
static bool weigh_tetrahedron(simplex *hull)
{
    const vec3 *points = hull->points;
    double volumes[4];
    double whole = 0;
    for (int i = 0; i < 4; i++) {
        volumes[i] = (i % 2 ? -1 : 1) *
                     vec3_dot(points[(i + 1) % 4], vec3_cross(points[(i + 2) % 4], points[(i + 3) % 4]));
        whole += volumes[i];
    }
    bool is_flat = fabs(whole) < 1e-18;
    double nearest = INFINITY;
    for (int i = 0; i < 4; i++) {
        if (!is_flat && volumes[i] * whole >= 0)
            continue;
        const vec3 face[3] = {points[(i + 1) % 4], points[(i + 2) % 4], points[(i + 3) % 4]};
        double weights[3];
        gjk_nearest_weights(face, weights);
        vec3 point = weighted(face, weights, 3);
        if (vec3_dot(point, point) < nearest) {
            nearest = vec3_dot(point, point);
            for (int k = 0; k < 4; k++)
                hull->weights[(i + k) % 4] = k ? weights[k - 1] : 0;
        }
    }
    for (int i = 0; i < 4 && isinf(nearest); i++)
        hull->weights[i] = volumes[i] / whole;
    return !isinf(nearest);
}

/* Keeps only the points that the nearest one is made of. */
static bool reduce(simplex *hull)
{
    bool is_outside = true;
    if (hull->count == 2) {
        hull->weights[1] = share_on_line(hull->points[0], hull->points[1]);
        hull->weights[0] = 1 - hull->weights[1];
    } else if (hull->count == 3) {
        gjk_nearest_weights(hull->points, hull->weights);
    } else if (hull->count == 4) {
        is_outside = weigh_tetrahedron(hull);
    } else {
        hull->weights[0] = 1;
    }
    int kept = 0;
    for (int i = 0; i < hull->count; i++)
        if (hull->weights[i] > 0) {
            hull->points[kept] = hull->points[i];
            hull->on_triangle[kept] = hull->on_triangle[i];
            hull->weights[kept++] = hull->weights[i];
        }
    hull->count = kept;
    return is_outside && kept < 4;
}

/* Stops once the gap is known to be above `reach`, or below it; a negative reach never stops it. */
static gap close_in(const solid *body, const sweep *move, const vec3 corners[3], double reach)
{
    simplex hull;
    const vec3 centre = vec3_scale(vec3_add(vec3_add(corners[0], corners[1]), corners[2]), 1.0 / 3);
    const vec3 start = vec3_sub(vec3_step(move->from, move->axis, body->lowest), centre);
    vec3 nearest = vec3_step(start, move->way, share_on_line(start, vec3_add(start, move->way)));
    hull.count = 0;
    double distance = INFINITY;
    double proven = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
        int corner_at = vec3_dot(corners[1], nearest) > vec3_dot(corners[0], nearest);
        corner_at = vec3_dot(corners[2], nearest) > vec3_dot(corners[corner_at], nearest) ? 2 : corner_at;
        vec3 next = vec3_sub(solid_farthest(body, move, vec3_scale(nearest, -1)), corners[corner_at]);
        const double scale = 1 / vec3_length(nearest);
        proven = vec3_dot(next, nearest) * scale > proven ? vec3_dot(next, nearest) * scale : proven;
        if (reach >= 0 && proven > reach)
            return (gap){proven, corners[corner_at], vec3_scale(nearest, scale)};
        if (distance - proven < precision)
            break;
        hull.points[hull.count] = next;
        hull.on_triangle[hull.count++] = corners[corner_at];
        bool is_outside = reduce(&hull);
        nearest = weighted(hull.points, hull.weights, hull.count);
        distance = vec3_length(nearest);
        if (!is_outside || distance < precision)
            return (gap){0, weighted(hull.on_triangle, hull.weights, hull.count), move->axis};
        if (distance <= reach)
            break;
    }
    return (gap){distance, weighted(hull.on_triangle, hull.weights, hull.count),
                 vec3_scale(nearest, 1 / distance)};
}

gap gjk_gap(const solid *body, const sweep *move, const vec3 corners[3])
{
    return close_in(body, move, corners, -1);
}

gap gjk_gap_beyond(const solid *body, const sweep *move, const vec3 corners[3])
{
    return close_in(body, move, corners, body->round);
}

double convex_gap(const void *thing, const convex *shape, double within)
{
    const convex *other = thing;
    const double round = (shape->body ? shape->body->round : 0) + (other->body ? other->body->round : 0);
    simplex hull = {.count = 1, .weights = {1}};
    vec3 nearest = hull.points[0] =
        vec3_sub(convex_farthest(shape, (vec3){0, 0, -1}), convex_farthest(other, (vec3){0, 0, 1}));
    double distance = vec3_length(nearest);
    for (int step = 0; step < MOST_STEPS && distance > round + precision; step++) {
        const vec3 next =
            vec3_sub(convex_farthest(shape, vec3_scale(nearest, -1)), convex_farthest(other, nearest));
        const double proven = vec3_dot(next, nearest) / distance - round;
        if (proven >= fmin(within, 0.9 * (distance - round)))
            return fmin(proven, within);
        hull.points[hull.count++] = next;
        if (!reduce(&hull))
            return 0;
        nearest = weighted(hull.points, hull.weights, hull.count);
        distance = vec3_length(nearest);
    }
    return distance > round + precision ? fmin(0.9 * (distance - round), within) : 0;
}
