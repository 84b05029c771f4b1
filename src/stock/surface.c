/* The stock that remains: makes a closed mesh of it, and measures it against the part. */
#include <stdlib.h>

#include "stock/stock.h"

enum { MOST_HEIGHTS = 512, ROUND_SIDES = 48, MOST_CROSSINGS = 256 };

static const stretch *first_at(const stock *self, int column, int row)
{
    return column < 0 || row < 0 || column >= self->columns || row >= self->rows
               ? NULL
               : stock_first(self, column, row);
}

/* The corner before a column, along both axes. */
static vec3 corner_at(const stock *self, int column, int row, double height)
{
    return (vec3){self->first.x + (column - 0.5) * self->pitch.x, self->first.y + (row - 0.5) * self->pitch.y,
                  height};
}

static int by_height(const void *one, const void *other)
{
    return (*(const float *)one > *(const float *)other) - (*(const float *)one < *(const float *)other);
}

/* Every height at which a face meets a corner's upright edge, between two. Faces that share them leave no
 * cracks. */
static size_t heights_at(const stock *self, int column, int row, float bottom, float top,
                         float heights[MOST_HEIGHTS])
{
    size_t count = 0;
    heights[count++] = bottom;
    heights[count++] = top;
    for (int i = 0; i < 4; i++)
        for (const stretch *next = first_at(self, column - i % 2, row - i / 2);
             next && count + 2 <= MOST_HEIGHTS; next = stock_below(self, next)) {
            if (next->top > bottom && next->top < top)
                heights[count++] = next->top;
            if (next->bottom > bottom && next->bottom < top)
                heights[count++] = next->bottom;
        }
    qsort(heights, count, sizeof *heights, by_height);
    return count;
}

/* Seen from outside, the wall runs from one corner on the left to the other on the right. */
static bool add_wall(const stock *self, const int corners[2][2], float bottom, float top, mesh *into)
{
    float heights[MOST_HEIGHTS];
    bool sound = true;
    for (int side = 0; side < 2 && top > bottom; side++) {
        const int *own = corners[side];
        vec3 apex = corner_at(self, corners[!side][0], corners[!side][1], (double)(side ? top : bottom));
        size_t count = heights_at(self, own[0], own[1], bottom, top, heights);
        for (size_t i = 0; i + 1 < count; i++)
            if (heights[i] < heights[i + 1])
                sound =
                    sound && mesh_add(into, apex, corner_at(self, own[0], own[1], (double)heights[i + !side]),
                                      corner_at(self, own[0], own[1], (double)heights[i + (size_t)side]));
    }
    return sound;
}

static bool add_block(const stock *self, int column, int row, const stretch *block, mesh *into)
{
    const int corners[5][2] = {
        {column, row}, {column + 1, row}, {column + 1, row + 1}, {column, row + 1}, {column, row}};
    static const int neighbours[4][2] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};
    bool sound = true;
    for (int face = 0; face < 4; face++) {
        double height = (double)(face < 2 ? block->top : block->bottom);
        const int *one = corners[face < 2 ? 1 + face : face];
        const int *other = corners[face < 2 ? 2 + face : face - 1];
        sound = sound &&
                mesh_add(into, corner_at(self, column, row, height), corner_at(self, one[0], one[1], height),
                         corner_at(self, other[0], other[1], height));
        float top = block->top;
        for (const stretch *next = first_at(self, column + neighbours[face][0], row + neighbours[face][1]);
             next; next = stock_below(self, next)) {
            sound = sound && add_wall(self, corners + face, fmaxf(next->top, block->bottom), top, into);
            top = fminf(top, next->bottom);
        }
        sound = sound && add_wall(self, corners + face, block->bottom, top, into);
    }
    return sound;
}

static bool is_like(const stock *self, const stretch *one, const stretch *other)
{
    for (; one && other; one = stock_below(self, one), other = stock_below(self, other))
        if (fabsf(one->top - other->top) + fabsf(one->bottom - other->bottom) > 1e-3F)
            return false;
    return one == other;
}

/* Each run of like columns becomes rings of its own. */
static bool add_rings(const stock *self, mesh *into)
{
    bool sound = true;
    for (int first = 0, last = 0; first < self->columns; first = last) {
        while (last < self->columns && is_like(self, stock_first(self, first, 0), stock_first(self, last, 0)))
            last++;
        double left = corner_at(self, first, 0, 0).x;
        double right = corner_at(self, last, 0, 0).x;
        for (const stretch *ring = stock_first(self, first, 0); ring; ring = stock_below(self, ring)) {
            const vec2 outline[] = {{left, (double)ring->bottom},
                                    {left, (double)ring->top},
                                    {right, (double)ring->top},
                                    {right, (double)ring->bottom},
                                    {left, (double)ring->bottom}};
            sound = sound && mesh_add_turned(into, outline, ring->bottom > 0 ? 5 : 4, ROUND_SIDES);
        }
    }
    return sound;
}

bool stock_surface(const stock *self, mesh *into)
{
    if (self->is_turned)
        return add_rings(self, into);
    bool sound = true;
    for (int row = 0; row < self->rows; row++)
        for (int column = 0; sound && column < self->columns; column++)
            for (const stretch *block = stock_first(self, column, row); block;
                 block = stock_below(self, block))
                sound = sound && add_block(self, column, row, block, into);
    return sound;
}

static double measure(const stock *self, double bottom, double top)
{
    return top <= bottom ? 0
                         : (top - bottom) * (self->is_turned ? HALF_TURN * (top + bottom) : 1) *
                               self->pitch.x * self->pitch.y;
}

stock_left stock_left_on(const stock *self, const obstacle *part)
{
    stock_left left = {0};
    for (int row = 0; row < self->rows; row++)
        for (int column = 0; column < self->columns; column++) {
            double places[MOST_CROSSINGS];
            const stretch *first = stock_first(self, column, row);
            vec3 point = stock_point(self, column, row, first ? (double)first->top : 0);
            size_t count =
                !first ? 0
                       : mesh_crossings(&part->surface, self->is_turned ? scene_lay_flat(point) : point,
                                        self->is_turned ? 0 : 2, places, MOST_CROSSINGS);
            for (const stretch *next = first; next; next = stock_below(self, next)) {
                left.volume += measure(self, (double)next->bottom, (double)next->top);
                /* A lone surface has the part below it. */
                for (size_t i = count; i > 0; i -= i > 1 ? 2 : 1)
                    left.volume -=
                        measure(self, fmax((double)next->bottom, i > 1 ? places[i - 2] : -HUGE_VAL),
                                fmin((double)next->top, places[i - 1]));
            }
            if (count == 0 || point.z - places[count - 1] <= left.thickest)
                continue;
            double thickness =
                mesh_nearest(obstacle_mesh(part), point, point.z - places[count - 1], &(vec3){0});
            if (thickness > left.thickest)
                left = (stock_left){left.volume, thickness, self->is_turned ? scene_lay_flat(point) : point};
        }
    return left;
}
