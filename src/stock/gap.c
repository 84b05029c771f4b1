/* The gap between the stock that is left and something else. */
#include "stock/stock.h"

static double top_of(stock *self, const patch *area)
{
    float top = -INFINITY;
    for (int row = area->first_row; row <= area->last_row; row += STOCK_TILE - row % STOCK_TILE)
        for (int column = area->first_column; column <= area->last_column;
             column += STOCK_TILE - column % STOCK_TILE)
            top = fmaxf(top, stock_tile_top(self, column, row));
    return (double)top;
}

static void take_column(const stock *self, int column, int row, vec3 margin, gap_search *search)
{
    for (const stretch *next = stock_first(self, column, row); next; next = stock_below(self, next)) {
        const convex cell = convex_box(vec3_sub(stock_point(self, column, row, (double)next->bottom), margin),
                                       vec3_add(stock_point(self, column, row, (double)next->top), margin));
        gap_search_take(search, &cell);
    }
}

double stock_gap(stock *self, bool fills_cells, gap_measure *measure, const void *thing, double within)
{
    gap_search search = {measure, thing, within, within};
    const vec3 margin =
        vec3_scale((vec3){self->pitch.x, self->is_turned ? 0 : self->pitch.y, 0}, fills_cells / 2.0);
    patch stack[MESH_DEEPEST] = {{0, self->columns - 1, 0, self->rows - 1}};
    for (int depth = 1; depth > 0;) {
        const patch area = stack[--depth];
        const int wide = area.last_column - area.first_column;
        const int deep = area.last_row - area.first_row;
        const double top = top_of(self, &area);
        if (wide + deep == 0) {
            take_column(self, area.first_column, area.first_row, margin, &search);
        } else if (top > self->lowest &&
                   gap_search_enters(
                       &search,
                       vec3_sub(stock_point(self, area.first_column, area.first_row, self->lowest), margin),
                       vec3_add(stock_point(self, area.last_column, area.last_row, top), margin))) {
            patch *halves = &stack[depth];
            halves[0] = halves[1] = area;
            if (wide > deep)
                halves[1].first_column = (halves[0].last_column = area.first_column + wide / 2) + 1;
            else
                halves[1].first_row = (halves[0].last_row = area.first_row + deep / 2) + 1;
            depth += 2;
        }
    }
    return search.least;
}
