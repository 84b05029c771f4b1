/* Intersects a swept tool with the columns of the stock. */
#include "stock/passage.h"
#include "stock/stock.h"

/* Two passes along one wall differ by this much, in mm. */
static const double rounding = 0.005;

/* Each cut takes out what its shank has met, so the depth is carried on from one to the next. */
static void note_shank(stock *self, const passage_over *pass_by, vec3 point, double entry, clash *above)
{
    const sweep *move = &pass_by->move;
    double overhang = point.z - (move->from.z + pass_by->slope * clamped(entry, 0, pass_by->length) +
                                 pass_by->body->highest);
    if (overhang <= above->depth)
        return;
    sweep level = {{move->from.x, move->from.y, point.z}, {move->way.x, move->way.y, 0}, move->axis};
    solid shank = solid_lathed(
        (lathed_form){.bottom = -overhang, .radius = pass_by->radius, .top = 2 * pass_by->radius}, 0);
    vec3 outward;
    double depth = -solid_distance(&shank, &level, point, &outward);
    double aside = vec2_cross(pass_by->along, (vec2){point.x - move->from.x, point.y - move->from.y});
    if (depth > rounding && pass_by->length > 0)
        depth = fmin(depth + self->rubbed[0], fmax(depth, fmin(overhang, pass_by->radius - fabs(aside))));
    self->rubbed[1] = fmax(self->rubbed[1], depth > rounding ? depth : 0);
    if (depth > above->depth)
        *above = (clash){depth, point, vec3_scale(outward, -1), false, 0};
}

static void keep_between(const stock *self, double middle, double half, patch *area)
{
    area->first_column = (int)clamped((middle - half - self->first.x) / self->pitch.x, area->first_column,
                                      area->last_column + 1);
    area->last_column =
        (int)clamped((middle + half - self->first.x) / self->pitch.x + 1, -1, area->last_column);
}

/* Narrows a row to the columns that an upright move passes near. */
static void narrow(const stock *self, const passage_over *pass_by, int row, patch *area)
{
    if (!pass_by->is_upright)
        return;
    const sweep *move = &pass_by->move;
    double aside =
        fabs(stock_point(self, 0, row, 0).y - move->from.y - move->way.y / 2) - fabs(move->way.y) / 2;
    if (aside > 0) {
        double reach = sqrt(clamped(pass_by->radius * pass_by->radius - aside * aside, 0, INFINITY)) +
                       fabs(move->way.x) / 2;
        keep_between(self, move->from.x + move->way.x / 2, reach, area);
    }
    if (pass_by->length < 4 * pass_by->radius || fabs(pass_by->along.y) < 0.01)
        return;
    double middle = pass_by->move.from.x + (stock_point(self, 0, row, 0).y - pass_by->move.from.y) *
                                               pass_by->along.x / pass_by->along.y;
    keep_between(self, middle, pass_by->radius / fabs(pass_by->along.y), area);
}

/* Skips to the last column of a tile that lies wholly below a height. */
static bool skips_tile(stock *self, int *column, int row, double height)
{
    bool is_below = (double)stock_tile_top(self, *column, row) <= height;
    *column += is_below ? STOCK_TILE - 1 - *column % STOCK_TILE : 0;
    return is_below;
}

static void cut_upright_row(stock *self, const passage_over *pass_by, int row, const patch *area,
                            clash *above)
{
    const double floor_of_it = pass_by->floor + PASSAGE_PRECISION;
    for (int column = area->first_column; column <= area->last_column; column++) {

        if ((column == area->first_column || column % STOCK_TILE == 0) &&
            (double)stock_tile_bound(self, column, row) <= floor_of_it) {
            column |= STOCK_TILE - 1;
            continue;
        }
        stretch *top = stock_column(self, column, row);
        if ((double)top->top <= floor_of_it)
            continue;
        double entry = 0;
        vec3 point = stock_point(self, column, row, (double)top->top);
        double lowest = lowest_at(pass_by, point, point.z, &entry);
        if (lowest >= point.z - PASSAGE_PRECISION)
            continue;
        if (point.z > pass_by->floor + pass_by->body->highest - pass_by->body->lowest)
            note_shank(self, pass_by, point, entry, above);
        if (lowest > (double)top->bottom + 1e-3) {
            top->top = (float)lowest;
            self->is_stale[(row / STOCK_TILE) * self->tiles_across + column / STOCK_TILE] = true;
        } else {
            stock_clear(self, column, row, lowest, INFINITY);
        }
    }
}

/* Where the solid and a column's material overlap, from the lowest to the highest. */
static bool find_overlap(const stock *self, const passage_over *pass_by, int column, int row,
                         double heights[2])
{
    const stretch *first = stock_first(self, column, row);
    const stretch *last = first;
    if (!first)
        return false;
    while (last->below)
        last = stock_below(self, last);
    heights[1] =
        find_surface(pass_by, stock_point(self, column, row, (double)first->top), (double)last->bottom);
    heights[0] = isnan(heights[1])
                     ? (double)NAN
                     : find_surface(pass_by, stock_point(self, column, row, (double)last->bottom),
                                    heights[1] + PASSAGE_PRECISION);
    return heights[0] < heights[1];
}

/* Only the part of a tool that is below the stock's top can meet it. */
static patch patch_under(const stock *self, const solid *body, const sweep *move, double *floor)
{
    solid shorter = *body;
    vec3 least;
    vec3 greatest;
    if (!body->is_insert && move->axis.z > 0.1 && move->axis.z < 1) {
        double needed =
            (self->highest - move->from.z - fmin(move->way.z, 0) + body->widest + body->round) / move->axis.z;
        shorter.lathed.top = fmax(fmin(body->lathed.top, needed), fmin(body->points[1].y, body->lathed.top));
        solid_shrink(&shorter, body->shrunk, &shorter);
    }
    solid_bounds(&shorter, move, &least, &greatest);
    *floor = least.z;
    return stock_patch(self, least, greatest);
}

void stock_cut(stock *self, const solid *body, const sweep *move, clash *above)
{
    passage_over pass_by = passage_of(body, move);
    pass_by.is_upright &= above != NULL;
    self->rubbed[0] = self->rubbed[1];
    self->rubbed[1] = 0;
    double floor_of_it = 0;
    const patch whole = patch_under(self, body, move, &floor_of_it);
    for (int row = whole.first_row; row <= whole.last_row; row++) {
        patch area = whole;
        narrow(self, &pass_by, row, &area);
        /* A flat end leaves whole tiles at its own height, which are worth knowing. */
        for (int column = whole.first_column;
             pass_by.is_flat && (row == whole.first_row || row % STOCK_TILE == 0) &&
             column <= whole.last_column;
             column += STOCK_TILE)
            stock_tile_top(self, column, row);
        if (pass_by.is_upright) {
            cut_upright_row(self, &pass_by, row, &area, above);
            continue;
        }
        for (int column = area.first_column; column <= area.last_column; column++) {
            double heights[2];
            if ((double)stock_column(self, column, row)->top > floor_of_it &&
                find_overlap(self, &pass_by, column, row, heights))
                stock_clear(self, column, row, heights[0], heights[1]);
        }
    }
}

/* The distance is convex along the column, so its least is where its slope changes sign. */
static void deepen(const passage_over *whole, vec3 point, double bottom, double top, clash *found)
{
    vec3 outward = {0};
    double distance = 0;
    for (int step = 0; step < PASSAGE_MOST_STEPS && (step == 0 || top - bottom > 10 * PASSAGE_PRECISION);
         step++) {
        point.z = step == 0 ? top : (bottom + top) / 2;
        distance = solid_distance(whole->body, &whole->move, point, &outward);
        *(outward.z > 0 ? &top : &bottom) = point.z;
    }
    if (-distance > found->depth)
        *found = (clash){-distance, point, vec3_scale(outward, -1), false, 0};
}

static void test_column(const stock *self, const passage_over *smaller, const passage_over *whole, int column,
                        int row, clash *found)
{
    vec3 point = stock_point(self, column, row, (double)stock_column(self, column, row)->top);
    double heights[2] = {0, INFINITY};
    if (smaller->is_upright)
        heights[0] = lowest_at(smaller, point, point.z, &(double){0});
    else if (!find_overlap(self, smaller, column, row, heights))
        return;
    for (const stretch *next = stock_first(self, column, row); next && (double)next->top > heights[0];
         next = stock_below(self, next))
        if ((double)next->bottom < heights[1])
            deepen(whole, point, fmax(heights[0], (double)next->bottom), fmin(heights[1], (double)next->top),
                   found);
}

bool stock_deepest(stock *self, const solid *body, const sweep *move, clash *found)
{
    const double before = found->depth;
    const passage_over whole = passage_of(body, move);
    solid inner;
    double floor_of_it = 0;
    if (!solid_shrink(body, before, &inner))
        return false;
    const patch all = patch_under(self, &inner, move, &floor_of_it);
    for (int row = all.first_row;
         row <= all.last_row &&
         solid_shrink(body, found->depth + PASSAGE_PRECISION * (found->depth > before), &inner);
         row++) {
        const passage_over smaller = passage_of(&inner, move);
        patch area = all;
        narrow(self, &smaller, row, &area);
        for (int column = area.first_column; column <= area.last_column; column++)
            if (!skips_tile(self, &column, row, floor_of_it))
                test_column(self, &smaller, &whole, column, row, found);
    }
    return found->depth > before;
}

static double reach_in_tile(const stock *self, const passage_over *holder, patch tile, double least)
{
    const sweep *move = &holder->move;
    double lowest_tip = fmin(vec3_dot(move->way, move->axis), 0);
    for (int row = tile.first_row; row <= tile.last_row; row++)
        for (int column = tile.first_column; column <= tile.last_column; column++) {
            vec3 point = stock_point(self, column, row, (double)stock_column(self, column, row)->top);
            if (!stock_first(self, column, row))
                continue;
            double height = vec3_dot(vec3_sub(point, move->from), move->axis) - lowest_tip;
            double ends[2];
            if (height > least && holder->is_upright)
                least = fmax(least, point.z - lowest_at(holder, point, point.z - least, &(double){0}));
            else if (height > least && find_overlap(self, holder, column, row, ends))
                least = fmax(least, height + (ends[move->axis.z > 0] - point.z) * move->axis.z);
        }
    return least;
}

double stock_reach(stock *self, const solid *holder, const sweep *move, double least)
{
    if (isinf(least))
        return least;
    const sweep lifted = {vec3_step(move->from, move->axis, least), move->way, move->axis};
    const passage_over pass_by = passage_of(holder, move);
    const patch area = patch_under(self, holder, &lifted, &(double){0});
    const vec3 axis = move->axis;
    double lowest_tip = vec3_dot(move->from, axis) + fmin(vec3_dot(move->way, axis), 0);
    for (int row = area.first_row; row <= area.last_row; row += STOCK_TILE - row % STOCK_TILE)
        for (int column = area.first_column; column <= area.last_column;
             column += STOCK_TILE - column % STOCK_TILE) {
            patch tile = {column, column | (STOCK_TILE - 1), row, row | (STOCK_TILE - 1)};
            tile.last_column = tile.last_column < area.last_column ? tile.last_column : area.last_column;
            tile.last_row = tile.last_row < area.last_row ? tile.last_row : area.last_row;
            vec3 farthest =
                stock_point(self, axis.x > 0 ? tile.last_column : column, axis.y > 0 ? tile.last_row : row,
                            axis.z > 0 ? (double)stock_tile_top(self, column, row) : self->lowest);
            if (vec3_dot(farthest, axis) - lowest_tip > least)
                least = reach_in_tile(self, &pass_by, tile, least);
        }
    return least;
}
