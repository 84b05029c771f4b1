/* The engagement of a turning insert's edge. */
#include "stock/engage.h"

enum { EDGE_SAMPLES = 14, EDGE_HALVINGS = 14 };

typedef struct {
    history *past;
    const solid *body;
    const tool_stand *stand;
} probe;

/* A point of an insert's outline: on the edge before its nose, the nose, or the edge after. The share is from
 * the nose outward. */
static vec3 on_insert(const probe *self, int part, double share, vec3 *normal)
{
    const solid *body = self->body;
    const vec2 edges[2] = {vec2_sub(body->points[3], body->points[0]),
                           vec2_sub(body->points[1], body->points[0])};
    const vec2 normals[2] = {vec2_unit(vec2_left(edges[0])), vec2_unit(vec2_scale(vec2_left(edges[1]), -1))};
    const vec2 outward =
        part == 1 ? vec2_rotate(normals[0], share * vec2_angle(normals[0], normals[1])) : normals[part / 2];
    const vec2 point =
        vec2_step(vec2_step(body->points[0], outward, body->round), edges[part / 2], part == 1 ? 0 : share);
    *normal = (vec3){outward.x, 0, outward.y};
    return vec3_add(self->stand->tip, (vec3){point.x, 0, point.y});
}

static bool insert_cuts(const probe *self, int part, double share)
{
    vec3 normal;
    const vec3 point = on_insert(self, part, share, &normal);
    return vec3_dot(normal, self->stand->heading) > ENGAGE_FACING &&
           engage_is_in_stock(self->past, self->stand, point, normal);
}

static void add_edge(const probe *self, int part, const double shares[2], engagement *found)
{
    vec3 normal;
    const double width =
        vec3_distance(on_insert(self, part, shares[0], &normal), on_insert(self, part, shares[1], &normal));
    const vec3 middle = on_insert(self, part, (shares[0] + shares[1]) / 2, &normal);
    if (width > ENGAGE_SKIN && found->count < RINGS_MOST)
        found->rings[found->count++] =
            (ring){.radius = fabs(middle.z), .normal = {normal.z, normal.x}, .width = width};
}

void engage_insert(history *past, const solid *insert, const tool_stand *stand, engagement *found)
{
    const probe self = {past, insert, stand};
    found->heading = (vec2){stand->heading.z, stand->heading.x};
    found->count = 0;
    for (int part = 0; part < 3; part++)
        for (int i = 0; i < EDGE_SAMPLES; i++) {
            /* An edge is far longer than any cut is deep, so its samples double in their distance. */
            double shares[2] = {part == 1 ? (double)i / EDGE_SAMPLES
                                : i       ? ldexp(1, i - EDGE_SAMPLES)
                                          : 0,
                                part == 1 ? (i + 1.0) / EDGE_SAMPLES : ldexp(1, i + 1 - EDGE_SAMPLES)};
            const bool cuts[2] = {insert_cuts(&self, part, shares[0]), insert_cuts(&self, part, shares[1])};
            double within = shares[cuts[1]];
            for (int k = 0; k < EDGE_HALVINGS && cuts[0] != cuts[1]; k++) {
                const double middle = (within + shares[cuts[0]]) / 2;
                *(insert_cuts(&self, part, middle) ? &within : &shares[cuts[0]]) = middle;
            }
            if (cuts[0] || cuts[1])
                add_edge(&self, part, shares, found);
        }
}
