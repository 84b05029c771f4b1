#include "geom/mesh.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"

enum { LEAF_SIZE = 4, TRIANGLES_A_TASK = 8192 };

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

bool mesh_add_cylinder(mesh *self, double radius, double bottom, double top, int sides)
{
    const vec2 outline[] = {{bottom, 0}, {bottom, radius}, {top, radius}, {top, 0}};
    return mesh_add_turned(self, outline, COUNT(outline), sides);
}

bool mesh_add_box(mesh *self, vec3 least, vec3 greatest)
{
    static const int faces[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
    vec3 corners[8];
    bool sound = true;
    for (int i = 0; i < 8; i++)
        corners[i] = (vec3){(i & 1) ? greatest.x : least.x, (i & 2) ? greatest.y : least.y,
                            (i & 4) ? greatest.z : least.z};
    for (int i = 0; i < 6; i++)
        for (int k = 1; k < 3; k++)
            sound =
                sound && mesh_add(self, corners[faces[i][0]], corners[faces[i][k]], corners[faces[i][k + 1]]);
    return sound;
}

bool mesh_add_moved(mesh *self, const mesh *other, const transform *frame)
{
    bool sound = true;
    for (size_t i = 0; sound && i < other->count; i++) {
        vec3 corners[3];
        triangle_corners(&other->triangles[i], corners);
        sound = mesh_add(self, transform_point(frame, corners[0]), transform_point(frame, corners[1]),
                         transform_point(frame, corners[2]));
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

uint64_t mesh_edge_hash(const triangle *facet, int edge)
{
    return hash_of(facet->corners[edge]) + hash_of(facet->corners[(edge + 1) % 3]);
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
    memory_free(self->sags);
    *self = (mesh){0};
}
