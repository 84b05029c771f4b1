#include "stock/stock.h"

#include "base/memory.h"

enum { MOST_CROSSINGS = 256 };
static const double usual_columns = 160000;
static const double most_columns = 4e6;
static const double most_asked_columns = 3e7;
/* Thinner material is not kept. */
static const double sliver = 1e-4;

static size_t tile_of(const stock *self, int column, int row)
{
    return (size_t)(row / STOCK_TILE) * (size_t)self->tiles_across + (size_t)(column / STOCK_TILE);
}

static uint32_t keep(stock *self, stretch lower)
{
    uint32_t slot = self->spare;
    if (slot && self->deeper) {
        self->spare = self->deeper[slot].below;
    } else if (memory_make_room((void **)&self->deeper, &self->deeper_capacity, self->deeper_count + 2,
                                sizeof lower)) {
        slot = (uint32_t)++self->deeper_count;
    } else {
        self->out_of_memory = true;
        return lower.below;
    }
    self->deeper[slot] = lower;
    return slot;
}

double stock_clear(stock *self, int column, int row, double bottom, double top)
{
    stretch *first = stock_column(self, column, row);
    stretch kept[MOST_CROSSINGS];
    size_t count = 0;
    double removed = 0;
    for (const stretch *next = stock_first(self, column, row); next; next = stock_below(self, next))
        removed += fmax(fmin(top, (double)next->top) - fmax(bottom, (double)next->bottom), 0);
    if (removed <= 0)
        return 0;
    for (stretch next = *first;;) {
        if ((double)next.top - fmax(top, (double)next.bottom) > sliver && count < MOST_CROSSINGS)
            kept[count++] = (stretch){(float)fmax(top, (double)next.bottom), next.top, 0};
        if (fmin(bottom, (double)next.top) - (double)next.bottom > sliver && count < MOST_CROSSINGS)
            kept[count++] = (stretch){next.bottom, (float)fmin(bottom, (double)next.top), 0};
        uint32_t slot = next.below;
        if (!slot || !self->deeper)
            break;
        next = self->deeper[slot];
        self->deeper[slot].below = self->spare;
        self->spare = slot;
    }
    for (size_t i = count; i-- > 1;)
        kept[i - 1].below = keep(self, kept[i]);
    *first = count ? kept[0] : (stretch){0, -INFINITY, 0};
    self->is_stale[tile_of(self, column, row)] = true;
    return removed;
}

/* Takes out what the blank lacks of its box. */
static void shape_column(stock *self, const blank *raw, int column, int row)
{
    vec3 point = stock_point(self, column, row, 0);
    if (raw->kind == BLANK_CYLINDER && !self->is_turned && hypot(point.x, point.y) > raw->greatest.x)
        stock_clear(self, column, row, -INFINITY, INFINITY);
    if (raw->kind != BLANK_MESH)
        return;
    double places[MOST_CROSSINGS];
    size_t count = mesh_crossings(&raw->surface, self->is_turned ? scene_lay_flat(point) : point,
                                  self->is_turned ? 0 : 2, places, MOST_CROSSINGS);
    for (size_t i = 0; i <= count; i += 2)
        stock_clear(self, column, row, i ? places[i - 1] : -HUGE_VAL, i + 1 < count ? places[i] : HUGE_VAL);
}

bool stock_init(stock *self, const blank *raw, double resolution, bool is_turned)
{
    vec3 least = raw->least;
    vec3 greatest = raw->greatest;
    if (is_turned) {
        vec3 farthest = vec3_most(vec3_scale(least, -1), greatest);
        least = (vec3){raw->least.z, 0, 0};
        greatest =
            (vec3){raw->greatest.z, 0,
                   raw->kind == BLANK_BOX ? hypot(farthest.x, farthest.y) : fmax(farthest.x, farthest.y)};
    }
    vec3 size = vec3_sub(greatest, least);
    double area = size.x * size.y;
    if (resolution <= 0)
        resolution =
            is_turned ? fmax(0.02, size.x / 20000)
                      : fmax(fmin(fmax(sqrt(area / usual_columns), 0.05), 0.25), sqrt(area / most_columns));
    resolution = fmax(resolution, fmax(sqrt(area / most_asked_columns), fmax(size.x, size.y) / 1e6));
    *self = (stock){.is_turned = is_turned,
                    .columns = (int)ceil(size.x / resolution - 1e-9),
                    .rows = (int)fmax(ceil(size.y / resolution - 1e-9), 1),
                    .doubt = raw->doubt,
                    .lowest = least.z,
                    .highest = greatest.z};
    self->columns += self->columns == 0;
    self->pitch = (vec2){size.x / self->columns, is_turned ? 1 : size.y / self->rows};
    self->first = (vec2){least.x + self->pitch.x / 2, is_turned ? 0 : least.y + self->pitch.y / 2};
    self->tiles_across = self->columns / STOCK_TILE + 1;
    size_t tiles = tile_of(self, 0, self->rows + STOCK_TILE);
    self->tops = memory_zeroed((size_t)self->columns * (size_t)self->rows * sizeof *self->tops);
    self->tile_tops = memory_zeroed(tiles * sizeof *self->tile_tops);
    self->is_stale = memory_zeroed(tiles * sizeof *self->is_stale);
    if (!self->tops || !self->tile_tops || !self->is_stale)
        return false;
    for (size_t i = 0; i < tiles; i++)
        self->tile_tops[i] = (float)greatest.z;
    for (int row = 0; row < self->rows; row++)
        for (int column = 0; column < self->columns; column++) {
            *stock_column(self, column, row) = (stretch){(float)least.z, (float)greatest.z, 0};
            shape_column(self, raw, column, row);
        }
    return !self->out_of_memory;
}

void stock_free(stock *self)
{
    memory_free(self->tops);
    memory_free(self->deeper);
    memory_free(self->tile_tops);
    memory_free(self->is_stale);
    *self = (stock){0};
}

double stock_volume(const stock *self)
{
    double sum = 0;
    for (int row = 0; row < self->rows; row++)
        for (int column = 0; column < self->columns; column++)
            for (const stretch *next = stock_first(self, column, row); next; next = stock_below(self, next))
                sum += (double)(next->top - next->bottom) *
                       (self->is_turned ? HALF_TURN * (double)(next->top + next->bottom) : 1);
    return sum * self->pitch.x * self->pitch.y;
}

static int within(double index, int count)
{
    return index < -1 ? -1 : index > count ? count : (int)index;
}

patch stock_patch(const stock *self, vec3 least, vec3 greatest)
{
    patch found = {within(ceil((least.x - self->first.x) / self->pitch.x), self->columns),
                   within(floor((greatest.x - self->first.x) / self->pitch.x), self->columns - 1),
                   within(ceil((least.y - self->first.y) / self->pitch.y), self->rows),
                   within(floor((greatest.y - self->first.y) / self->pitch.y), self->rows - 1)};
    found.first_column += found.first_column < 0;
    found.first_row += found.first_row < 0;
    if (least.z >= self->highest || greatest.z <= self->lowest)
        found.last_row = -1;
    return found;
}

float stock_tile_top(stock *self, int column, int row)
{
    size_t tile = tile_of(self, column, row);
    if (!self->is_stale[tile])
        return self->tile_tops[tile];
    float highest = -INFINITY;
    column -= column % STOCK_TILE;
    row -= row % STOCK_TILE;
    for (int y = row; y < row + STOCK_TILE && y < self->rows; y++)
        for (int x = column; x < column + STOCK_TILE && x < self->columns; x++)
            highest = stock_column(self, x, y)->top > highest ? stock_column(self, x, y)->top : highest;
    self->is_stale[tile] = false;
    return self->tile_tops[tile] = highest;
}
