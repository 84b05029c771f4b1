#include "geom/clash.h"

#include "geom/facets.h"
#include "geom/gjk.h"

/* Depths and lifts are found to this, in mm. */
static const double fineness = 2e-4;
/* A turning move is taken in straight parts that lie this near to it. */
static const double turning_error = 8e-4;
/* The cosine between a face and a wall at which it ends. */
static const double across_face = 0.8;
enum { MOST_HALVINGS = 24 };

/* A rounded cylinder that holds the swept solid, for passing over boxes. */
typedef struct {
    const solid *body;
    const sweep *move;
    bool is_upright;
    float least[3], greatest[3]; /* of the core's axis, for an upright one */
    float side[2], side_offset;  /* the line that the axis moves along, in plan */
    float widest, round;
    vec3 middle;
    double half_way;
} probe;

static probe probe_of(const solid *body, const sweep *move)
{
    /* This much allows for single precision. */
    const double slack = 1e-4 + 3e-7 * (fabs(move->from.x) + fabs(move->from.y) + fabs(move->from.z));
    vec3 to = vec3_add(move->from, move->way);
    vec3 least = vec3_least(move->from, to);
    vec3 greatest = vec3_most(move->from, to);
    double level = sqrt(move->way.x * move->way.x + move->way.y * move->way.y);
    vec2 side = vec2_scale((vec2){-move->way.y, move->way.x}, level > 0 ? 1 / level : 0);
    bool is_upright = move->axis.x == 0 && move->axis.y == 0 && move->axis.z > 0;
    return (probe){body,
                   move,
                   is_upright,
                   {(float)least.x, (float)least.y, (float)(least.z + body->lowest)},
                   {(float)greatest.x, (float)greatest.y, (float)(greatest.z + body->highest)},
                   {(float)side.x, (float)side.y},
                   (float)(side.x * move->from.x + side.y * move->from.y),
                   (float)body->widest,
                   (float)(body->round + slack),
                   vec3_step(move->from, move->way, 0.5),
                   is_upright ? 0 : vec3_length(move->way) / 2};
}

/* Exact, and without a branch, which would be a coin's toss here. */
static inline float above_zero(float one, float other)
{
    float most = one > other ? one : other;
    return (most + fabsf(most)) / 2;
}

static inline bool may_reach_upright(const probe *self, const mesh_node *node)
{
    float x = above_zero(node->least[0] - self->greatest[0], self->least[0] - node->greatest[0]);
    float y = above_zero(node->least[1] - self->greatest[1], self->least[1] - node->greatest[1]);
    float z = above_zero(node->least[2] - self->greatest[2], self->least[2] - node->greatest[2]);
    float middle = self->side[0] * (node->least[0] + node->greatest[0]) +
                   self->side[1] * (node->least[1] + node->greatest[1]);
    float extent = fabsf(self->side[0]) * (node->greatest[0] - node->least[0]) +
                   fabsf(self->side[1]) * (node->greatest[1] - node->least[1]);
    float across = above_zero(sqrtf(x * x + y * y) - self->widest,
                              fabsf(middle / 2 - self->side_offset) - extent / 2 - self->widest);
    return across * across + z * z <= self->round * self->round;
}

/* Whether the swept solid lies wholly beyond a box, seen along a unit direction. */
static bool lies_beyond(const probe *self, vec3 centre, vec3 half, vec3 direction)
{
    double extent = fabs(direction.x) * half.x + fabs(direction.y) * half.y + fabs(direction.z) * half.z;
    return vec3_dot(vec3_sub(centre, solid_farthest(self->body, self->move, direction)), direction) - extent >
           self->body->round;
}

static bool may_reach_tilted(const probe *self, const mesh_node *node)
{
    const solid *body = self->body;
    vec3 half = vec3_scale(vec3_sub(vec3_of_floats(node->greatest), vec3_of_floats(node->least)), 0.5);
    vec3 centre = vec3_add(vec3_of_floats(node->least), half);
    double squared = vec3_dot(self->move->way, self->move->way);
    vec3 offset = vec3_sub(centre, self->middle);
    if (squared > 0)
        offset = vec3_step(offset, self->move->way,
                           -fmin(fmax(vec3_dot(offset, self->move->way) / squared, -0.5), 0.5));
    double height = vec3_dot(offset, self->move->axis);
    vec3 across = vec3_step(offset, self->move->axis, -height);
    double radius = vec3_length(across);
    vec3 away = vec3_step(vec3_scale(across, radius > body->widest ? 1 - body->widest / radius : 0),
                          self->move->axis, height - fmin(fmax(height, body->lowest), body->highest));
    double distance = vec3_length(away);
    return distance < 1e-9 || !lies_beyond(self, centre, half, vec3_scale(away, 1 / distance));
}

/* The swept solid lies wholly on the side to which the normal points. */
typedef struct {
    vec3 normal;
    double level;
} wall;

static inline bool is_behind(const wall *screen, const vec3 corners[3])
{
    bool all = true;
    for (int i = 0; i < 3; i++)
        all &= vec3_dot(corners[i], screen->normal) < screen->level;
    return all;
}

__attribute__((always_inline)) static inline wall wall_along(const solid *body, const sweep *move,
                                                             vec3 normal)
{
    return (wall){normal,
                  vec3_dot(solid_farthest(body, move, vec3_scale(normal, -1)), normal) - body->round - 1e-6};
}

/* Most triangles near a cutter are passed by their own plane, or by the wall that passed the last. */
static inline bool touches_past(const solid *body, const sweep *move, const triangle *facet, wall *last)
{
    vec3 corners[3];
    triangle_corners(facet, corners);
    if (is_behind(last, corners))
        return false;
    const vec3 normal = vec3_of_floats(facet->normal);
    const double side =
        vec3_dot(normal, vec3_sub(vec3_step(move->from, move->axis, body->lowest), corners[0]));
    const wall own = wall_along(body, move, vec3_scale(normal, copysign(1, side)));
    if (is_behind(&own, corners))
        return false;
    const gap apart = gjk_gap_beyond(body, move, corners);
    if (apart.distance > body->round)
        *last = wall_along(body, move, apart.toward_solid);
    return apart.distance <= body->round;
}

static bool touches(const solid *body, const sweep *move, const triangle *facet)
{
    return touches_past(body, move, facet, &(wall){{0, 0, 0}, 0});
}

/* A walk through the tree that can go on after the probe has changed. */
typedef struct {
    const mesh *obstacle;
    uint32_t stack[MESH_DEEPEST];
    int depth;
    uint32_t next, end; /* of a leaf's triangles */
} walk;

static void walk_start(walk *self, const mesh *obstacle)
{
    self->obstacle = obstacle;
    self->stack[0] = self->next = self->end = 0;
    self->depth = obstacle->count > 0;
}

static const triangle *walk_on(walk *self, const probe *reach)
{
    for (wall last = {{0, 0, 0}, 0};;) {
        while (self->next < self->end)
            if (touches_past(reach->body, reach->move, &self->obstacle->triangles[self->next++], &last))
                return &self->obstacle->triangles[self->next - 1];
        if (self->depth == 0)
            return NULL;
        const mesh_node *node = &self->obstacle->nodes[self->stack[--self->depth]];
        self->next = node->first;
        self->end = node->first + node->count;
        for (uint32_t i = node->first; node->count == 0 && i < node->first + 2; i++) {
            const mesh_node *child = &self->obstacle->nodes[i];
            self->stack[self->depth] = i;
            self->depth +=
                reach->is_upright ? may_reach_upright(reach, child) : may_reach_tilted(reach, child);
        }
    }
}

bool clash_touches(const mesh *obstacle, const solid *body, const sweep *move)
{
    walk tree;
    walk_start(&tree, obstacle);
    const probe reach = probe_of(body, move);
    return walk_on(&tree, &reach) != NULL;
}

/* For a triangle that the solid, shrunk by `least`, still touches. */
static clash depth_in(const solid *body, const sweep *move, const triangle *facet, double least)
{
    vec3 corners[3];
    solid smaller;
    triangle_corners(facet, corners);
    gap apart = gjk_gap(body, move, corners);
    if (apart.distance > 0)
        return (clash){body->corner - apart.distance, apart.on_triangle, apart.toward_solid, false, 0};
    double most = solid_thickness(body);
    solid_shrink(body, most, &smaller);
    apart = gjk_gap(&smaller, move, corners);
    if (apart.distance == 0)
        return (clash){most, apart.on_triangle, move->axis, true, 0};
    for (least = fmax(least, body->corner); most - least > fineness;) {
        solid_shrink(body, (least + most) / 2, &smaller);
        *(touches(&smaller, move, facet) ? &least : &most) = (least + most) / 2;
    }
    /* A little farther off, the direction of the gap is clear. */
    if (solid_shrink(body, most + 10 * fineness, &smaller))
        apart = gjk_gap(&smaller, move, corners);
    return (clash){(least + most) / 2, apart.on_triangle, apart.toward_solid, false, 0};
}

/* How much of a depth is only the sag of facets: a facet's own; or that of the wall of a hole at whose rim a
 * flat face ends, as far as the solid is clear once it has stepped back from that wall. `smaller` is the
 * solid less the depth that does not matter. */
static double sag_in(const mesh *obstacle, const triangle *facet, const solid *smaller, const sweep *move,
                     const clash *met)
{
    vec3 retreats[FACETS_MOST_RETREATS];
    const double along = vec3_dot(vec3_of_floats(facet->normal), met->normal);
    const size_t count = facets_retreats(obstacle, met->at, retreats);
    double sag = fabs(along) * (double)obstacle->sags[facet - obstacle->triangles][along < 0];
    const bool is_on_edge = fabs(along) < cos(DEGREE);
    for (size_t i = 0; i < count && is_on_edge; i++)
        sag = fmax(sag, vec3_dot(retreats[i], met->normal));
    for (size_t i = 0; i < count && met->depth - sag > smaller->shrunk; i++)
        if ((is_on_edge ||
             fabs(vec3_dot(vec3_unit(retreats[i]), vec3_of_floats(facet->normal))) < across_face) &&
            !touches(smaller, &(sweep){vec3_add(move->from, retreats[i]), move->way, move->axis}, facet))
            return met->depth;
    return sag;
}

bool clash_deepest(const mesh *obstacle, const solid *body, const sweep *move, clash *found)
{
    bool is_deeper = false;
    solid smaller;
    walk tree;
    walk_start(&tree, obstacle);
    while (solid_shrink(body, found->depth + fineness * is_deeper, &smaller)) {
        const probe reach = probe_of(&smaller, move);
        const triangle *facet = walk_on(&tree, &reach);
        if (!facet)
            break;
        clash met = depth_in(body, move, facet, smaller.shrunk);
        /* The direction of a small gap is noisy, and a face's own is not. */
        double along = vec3_dot(met.normal, vec3_of_floats(facet->normal));
        if (fabs(along) > 1 - 2e-5)
            met.normal = vec3_unit(vec3_scale(vec3_of_floats(facet->normal), along));
        const double sag = obstacle->most_sag > 0 && !met.is_through && found->depth >= 0
                               ? sag_in(obstacle, facet, &smaller, move, &met)
                               : 0;
        met.excused = found->excused =
            fmax(found->excused, fmin(fmin(sag, (double)obstacle->most_sag), met.depth));
        met.depth -= sag;
        if (sag > 0 && met.depth <= found->depth)
            continue;
        *found = met;
        is_deeper = true;
    }
    return is_deeper;
}

bool clash_deepest_turning(const mesh *obstacle, const solid *body, const sweep *move, vec3 last_axis,
                           clash *found)
{
    double turn = vec3_angle(move->axis, last_axis);
    /* Each part turns about the core's lowest point on the axis, which keeps a ball exact. */
    double pivot = body->lowest;
    double lever = hypot(body->highest - pivot, body->widest);
    struct {
        double first, last;
    } parts[MOST_HALVINGS + 2] = {{0, 1}};
    bool is_deeper = false;
    for (int count = 1; count > 0;) {
        double first = parts[--count].first;
        double last = parts[count].last;
        vec3 start = vec3_step(vec3_step(move->from, move->way, first),
                               vec3_turn_toward(move->axis, last_axis, first), pivot);
        vec3 end = vec3_step(vec3_step(move->from, move->way, last),
                             vec3_turn_toward(move->axis, last_axis, last), pivot);
        vec3 axis = vec3_turn_toward(move->axis, last_axis, (first + last) / 2);
        sweep part = {vec3_step(start, axis, -pivot), vec3_sub(end, start), axis};
        double angle = turn * (last - first);
        double error = lever * angle / 2 + pivot * angle * angle / 8;
        solid larger;
        if (error <= turning_error || count >= MOST_HALVINGS) {
            is_deeper |= clash_deepest(obstacle, body, &part, found);
        } else if (solid_shrink(body, found->depth + turning_error * is_deeper - error, &larger) &&
                   clash_touches(obstacle, &larger, &part)) {
            parts[count].first = parts[count + 1].last = (first + last) / 2;
            parts[count + 1].first = first;
            count += 2;
        }
    }
    return is_deeper;
}

double clash_lift(const mesh *obstacle, const solid *body, const sweep *move, vec3 direction, double least)
{
    sweep lifted = *move;
    for (bool has_risen = true; has_risen;) {
        walk tree;
        walk_start(&tree, obstacle);
        for (has_risen = false;; has_risen = true) {
            lifted.from = vec3_step(move->from, direction, least);
            const probe reach = probe_of(body, &lifted);
            const triangle *facet = walk_on(&tree, &reach);
            if (!facet)
                break;
            /* The lifts at which one triangle is touched form one stretch; this finds its end. */
            double step = 64 * fineness;
            bool has_passed = false;
            while (step > fineness / 2) {
                lifted.from = vec3_step(move->from, direction, least + step);
                bool is_held = touches(body, &lifted, facet);
                least += is_held ? step : 0;
                has_passed |= !is_held;
                step *= has_passed ? 0.5 : 4;
            }
            least += 2 * fineness;
        }
    }
    return least;
}
