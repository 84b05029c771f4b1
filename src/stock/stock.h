/* The stock as it is cut: a grid of upright columns, each holding the stretches of material along it.
 *
 * Heights are exact on each column, for a tool in any direction. Whatever is found in a column is really
 * there, so a collision is never false; one that is thinner than the grid can be missed. A lathe's stock is
 * one row, laid flat. */
#ifndef STOCK_STOCK_H
#define STOCK_STOCK_H

#include "geom/clash.h"
#include "geom/convex.h"
#include "setup/models/scene.h"

typedef struct {
    float bottom, top;
    uint32_t below; /* the next stretch down, in `deeper`; 0 for none */
} stretch;

enum { STOCK_TILE = 16 };

typedef struct {
    bool is_turned;
    bool out_of_memory;
    int columns, rows, tiles_across;
    vec2 first, pitch; /* the first column's place, and the grid's */
    double lowest, highest;
    stretch *tops; /* of each column; an empty one has a top of minus infinity */
    stretch *deeper;
    size_t deeper_count, deeper_capacity;
    uint32_t spare;
    float *tile_tops; /* never too low; made exact when asked for, if `is_stale` */
    bool *is_stale;
    double rubbed[2]; /* how deep the shank was in the last upright cut, and is in this one */
    double doubt;     /* how much more a move that turned the tool may have cut */
} stock;

/* stock.c. The resolution is chosen if it is 0. False if memory runs out; free it either way. */
bool stock_init(stock *self, const blank *raw, double resolution, bool is_turned);
void stock_free(stock *self);
double stock_volume(const stock *self);

/* The columns, from and to, that lie within a box. */
typedef struct {
    int first_column, last_column, first_row, last_row;
} patch;

patch stock_patch(const stock *self, vec3 least, vec3 greatest);
float stock_tile_top(stock *self, int column, int row);
/* Gives the length that it takes out. */
double stock_clear(stock *self, int column, int row, double bottom, double top);

static inline stretch *stock_column(const stock *self, int column, int row)
{
    return &self->tops[(size_t)row * (size_t)self->columns + (size_t)column];
}

/* Never below the tile's top, and free to ask for. */
static inline float stock_tile_bound(const stock *self, int column, int row)
{
    return self
        ->tile_tops[(size_t)(row / STOCK_TILE) * (size_t)self->tiles_across + (size_t)(column / STOCK_TILE)];
}

/* The stretches of a column, from the top; NULL after the last. */
static inline const stretch *stock_first(const stock *self, int column, int row)
{
    const stretch *top = stock_column(self, column, row);
    return top->top > top->bottom ? top : NULL;
}

static inline const stretch *stock_below(const stock *self, const stretch *above)
{
    return above->below ? &self->deeper[above->below] : NULL;
}

static inline vec3 stock_point(const stock *self, int column, int row, double height)
{
    return (vec3){self->first.x + column * self->pitch.x, self->first.y + row * self->pitch.y, height};
}

/* cut.c. With `above`, an upright cutter clears its columns right to the top, which is much quicker; `above`
 * is replaced if material lay higher than the flutes, and deeper within the shank than it says. */
void stock_cut(stock *self, const solid *body, const sweep *move, clash *above);

/* True, and `found` is replaced, if material lies deeper within the swept solid than `found` says. */
bool stock_deepest(stock *self, const solid *body, const sweep *move, clash *found);

/* How far above the tip material stands within a radius of the tool's axis, if that is more than `least`. */
double stock_reach(stock *self, const solid *holder, const sweep *move, double least);

/* gap.c. The gap from something to the material, or `within` if it is wider. A surface could pass between two
 * columns, so for one each column `fills_cells` of the grid. */
double stock_gap(stock *self, bool fills_cells, gap_measure *measure, const void *thing, double within);

/* surface.c. A closed surface round what is left. */
bool stock_surface(const stock *self, mesh *into);

/* faces.c. The same for a mill's. */
bool stock_faces(const stock *self, mesh *into);

/* The volume outside the part, and the thickest layer that lies over it. */
typedef struct {
    double volume, thickest;
    vec3 at;
} stock_left;

stock_left stock_left_on(const stock *self, const obstacle *part);

#endif
