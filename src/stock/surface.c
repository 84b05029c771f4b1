/* The stock that remains: makes a closed mesh of it, and measures it against the part. */
#include "stock/stock.h"

enum { ROUND_SIDES = 48, MOST_CROSSINGS = 256 };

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
        double left = self->first.x + (first - 0.5) * self->pitch.x;
        double right = self->first.x + (last - 0.5) * self->pitch.x;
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
    return self->is_turned ? add_rings(self, into) : stock_faces(self, into);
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
