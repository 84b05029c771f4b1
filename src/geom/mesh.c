#include "geom/mesh.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"
#include "geom/gjk.h"

enum { LEAF_SIZE = 4, TRIANGLES_A_TASK = 8192, MOST_CROSSINGS = 1024 };

bool mesh_add(mesh *self, vec3 one, vec3 two, vec3 three)
{
    if (!memory_make_room((void **)&self->triangles, &self->capacity, self->count + 1,
                          sizeof *self->triangles))
        return false;
    triangle *facet = &self->triangles[self->count++];
    vec3 corners[3] = {one, two, three};
    for (int i = 0; i < 3; i++) {
        /* Adding 0 makes -0 the same corner as 0. */
        facet->corners[i][0] = (float)corners[i].x + 0;
        facet->corners[i][1] = (float)corners[i].y + 0;
        facet->corners[i][2] = (float)corners[i].z + 0;
    }
    triangle_corners(facet, corners);
    vec3 normal = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    normal = vec3_scale(normal, vec3_length(normal) > 1e-12 ? 1 / vec3_length(normal) : 0);
    memcpy(facet->normal, (const float[]){(float)normal.x, (float)normal.y, (float)normal.z},
           sizeof facet->normal);
    return true;
}

bool mesh_add_turned(mesh *self, const vec2 *outline, size_t count, int sides)
{
    bool sound = true;
    for (size_t i = 0; i + 1 < count; i++)
        for (int side = 0; side < sides; side++) {
            vec3 corners[4];
            for (int k = 0; k < 4; k++) {
                double angle = FULL_TURN * ((side + k % 2) % sides) / sides;
                vec2 point = outline[i + (size_t)k / 2];
                corners[k] = (vec3){point.y * cos(angle), point.y * sin(angle), point.x};
            }
            sound = sound && mesh_add(self, corners[0], corners[1], corners[3]) &&
                    mesh_add(self, corners[0], corners[3], corners[2]);
        }
    return sound;
}

static float middle_of(const triangle *facet, int axis)
{
    return facet->corners[0][axis] + facet->corners[1][axis] + facet->corners[2][axis];
}

/* Puts the lower half along an axis first, by Hoare's selection. */
static void halve(triangle *facets, ptrdiff_t count, int axis)
{
    for (ptrdiff_t first = 0, last = count - 1; first < last;) {
        float pivot = middle_of(&facets[count / 2], axis);
        ptrdiff_t low = first;
        ptrdiff_t high = last;
        while (low <= high) {
            while (middle_of(&facets[low], axis) < pivot)
                low++;
            while (middle_of(&facets[high], axis) > pivot)
                high--;
            if (low <= high) {
                triangle held = facets[low];
                facets[low++] = facets[high];
                facets[high--] = held;
            }
        }
        first = high < count / 2 ? low : first;
        last = low > count / 2 ? high : last;
    }
}

/* Gives the axis along which the triangles' middles spread most. */
static int measure(const mesh *self, mesh_node *node)
{
    float spreads[3];
    for (int axis = 0; axis < 3; axis++) {
        float least = INFINITY;
        float greatest = -INFINITY;
        float first = INFINITY;
        float last = -INFINITY;
        for (const triangle *facet = self->triangles + node->first;
             facet < self->triangles + node->first + node->count; facet++) {
            for (int i = 0; i < 3; i++) {
                least = facet->corners[i][axis] < least ? facet->corners[i][axis] : least;
                greatest = facet->corners[i][axis] > greatest ? facet->corners[i][axis] : greatest;
            }
            float middle = middle_of(facet, axis);
            first = middle < first ? middle : first;
            last = middle > last ? middle : last;
        }
        node->least[axis] = least;
        node->greatest[axis] = greatest;
        spreads[axis] = last - first;
    }
    return spreads[0] >= spreads[1] && spreads[0] >= spreads[2] ? 0 : spreads[1] >= spreads[2] ? 1 : 2;
}

/* The nodes at one depth, which share no triangle. */
typedef struct {
    const mesh *whole;
    size_t first, count, tasks;
} tree_level;

static void sort_nodes(void *context, size_t task)
{
    const tree_level *level = context;
    for (size_t i = task * level->count / level->tasks; i < (task + 1) * level->count / level->tasks; i++) {
        mesh_node *node = &level->whole->nodes[level->first + i];
        const int axis = measure(level->whole, node);
        if (node->count > LEAF_SIZE)
            halve(level->whole->triangles + node->first, node->count, axis);
    }
}

bool mesh_finish(mesh *self)
{
    memory_free(self->nodes);
    self->nodes = memory_zeroed((self->count + 1) * sizeof *self->nodes);
    if (!self->nodes)
        return false;
    uint32_t used = 1;
    self->nodes[0].count = (uint32_t)self->count;
    tree_level level = {self, 0, 0, self->count / TRIANGLES_A_TASK + 1};
    thread_pool sorters = {.work = sort_nodes, .context = &level};
    for (mesh_node *node = self->nodes; self->count > 0 && node < self->nodes + used; node++) {
        if (node == self->nodes + level.first + level.count) {
            level.first += level.count;
            level.count = used - level.first;
            pool_add(&sorters, level.tasks);
            pool_finish(&sorters);
        }
        if (node->count <= LEAF_SIZE)
            continue;
        self->nodes[used] = (mesh_node){.first = node->first, .count = node->count / 2};
        self->nodes[used + 1] =
            (mesh_node){.first = node->first + node->count / 2, .count = node->count - node->count / 2};
        node->first = used;
        node->count = 0;
        used += 2;
    }
    pool_free(&sorters);
    return true;
}

static uint64_t hash_of(const float corner_at[3])
{
    uint32_t bits[3];
    memcpy(bits, corner_at, sizeof bits);
    uint64_t hash = 0;
    for (int i = 0; i < 3; i++) {
        hash = (hash ^ bits[i]) * UINT64_C(0x9E3779B97F4A7C15) + 1;
        hash ^= hash >> 29;
    }
    return hash * UINT64_C(0xBF58476D1CE4E5B9);
}

bool mesh_count_open_edges(const mesh *self, size_t *count)
{
    size_t size = 4 * self->count + 1;
    /* The lowest bit of each entry says whether its edge has come an odd number of times. */
    uint64_t *edges = memory_zeroed(size * sizeof *edges);
    *count = 0;
    for (size_t i = 0; edges && i < 3 * self->count; i++) {
        uint64_t one = hash_of(self->triangles[i / 3].corners[i % 3]);
        uint64_t other = hash_of(self->triangles[i / 3].corners[(i + 1) % 3]);
        uint64_t key = (one + other) | 3;
        size_t slot = (size_t)((key >> 2) % size);
        while (edges[slot] && (edges[slot] | 1) != key)
            slot = (slot + 1) % size;
        if (one != other) {
            edges[slot] = edges[slot] ? edges[slot] ^ 1 : key;
            *count = (edges[slot] & 1) ? *count + 1 : *count - 1;
        }
    }
    bool had_room = edges != NULL;
    memory_free(edges);
    return had_room;
}

void mesh_free(mesh *self)
{
    memory_free(self->triangles);
    memory_free(self->nodes);
    *self = (mesh){0};
}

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
    vec3 below = vec3_sub(vec3_of_floats(node->least), point);
    vec3 above = vec3_sub(point, vec3_of_floats(node->greatest));
    return vec3_length(vec3_most(vec3_most(below, above), (vec3){0}));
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
            vec3 corners[3];
            double weights[3];
            triangle_corners(&self->triangles[node->first + i], corners);
            for (int k = 0; k < 3; k++)
                corners[k] = vec3_sub(corners[k], point);
            gjk_nearest_weights(corners, weights);
            vec3 offset = vec3_step(vec3_step(vec3_scale(corners[0], weights[0]), corners[1], weights[1]),
                                    corners[2], weights[2]);
            if (vec3_length(offset) < within) {
                within = vec3_length(offset);
                *found = vec3_add(point, offset);
            }
        }
    }
    return within;
}
