#include "stock/history.h"

#include <string.h>

#include "base/memory.h"

enum { TILE = 8, SHORT_LIST = 48, LONG_LIST = 400 };

/* In mm: how far a joined sweep may lie from its parts. */
static const double straight = 1e-3;
/* In columns: how far the tool goes on before a sweep is cut, and how long one may grow. */
static const double lag = 4;
static const double longest = 100;

bool history_init(history *self, const blank *raw, double resolution, bool is_turned)
{
    self->raw = raw;
    if (!stock_init(&self->material, raw, resolution, is_turned))
        return false;
    self->tiles_across = (self->material.columns + 1) / TILE + 1;
    self->tiles_down = (self->material.rows + 1) / TILE + 1;
    self->tiles = memory_zeroed((size_t)self->tiles_across * (size_t)self->tiles_down * sizeof *self->tiles);
    return self->tiles != NULL;
}

void history_free(history *self)
{
    for (int i = 0; self->tiles && i < self->tiles_across * self->tiles_down; i++)
        memory_free(self->tiles[i].sweeps);
    while (self->bodies) {
        kept_body *first = self->bodies;
        self->bodies = first->earlier;
        memory_free(first);
    }
    memory_free(self->tiles);
    memory_free(self->sweeps);
    stock_free(&self->material);
}

/* A tile holds cells, and a cell is named by the column after it. */
static void enlist(history *self, const passage_over *pass_by)
{
    stock *material = &self->material;
    const vec3 spare = {material->pitch.x, material->pitch.y, 0};
    vec3 least;
    vec3 greatest;
    solid_bounds(pass_by->body, &pass_by->move, &least, &greatest);
    const patch area = stock_patch(material, vec3_sub(least, spare), vec3_add(greatest, spare));
    const vec3 from = {pass_by->move.from.x, pass_by->move.from.y, 0};
    const vec3 to = vec3_add(from, (vec3){pass_by->move.way.x, pass_by->move.way.y, 0});
    const double reach = pass_by->radius + pass_by->length / 2 + straight;
    for (int down = area.first_row / TILE;
         down <= (area.last_row + 1) / TILE && area.last_row >= area.first_row; down++)
        for (int across = area.first_column / TILE; across <= (area.last_column + 1) / TILE; across++) {
            history_tile *tile = &self->tiles[down * self->tiles_across + across];
            const vec3 middle =
                stock_point(material, across * TILE + TILE / 2 - 1, down * TILE + TILE / 2 - 1, 0);
            if (pass_by->is_upright &&
                vec3_off_line(middle, from, to) > pass_by->radius + TILE * vec3_length(spare) / 2)
                continue;
            if (memory_make_room((void **)&tile->sweeps, &tile->capacity, tile->count + 1,
                                 sizeof *tile->sweeps))
                tile->sweeps[tile->count++] =
                    (listed_sweep){(float)(from.x + to.x) / 2, (float)(from.y + to.y) / 2,
                                   (float)(reach * reach), (uint32_t)self->count};
            else
                material->out_of_memory = true;
            tile->has_tilted |= !pass_by->is_upright;
        }
}

static void cut_first(history *self)
{
    stock *material = &self->material;
    const sweep *move =
        &(sweep){vec3_add(self->held[0].from, self->bends[0]), self->held[0].way, self->held[0].axis};
    const solid *body = &self->bodies->body;
    stock_cut(material, body, move, self->bodies->undercuts ? NULL : &(clash){.depth = HUGE_VAL});
    if (material->is_turned && move->from.z + fmin(move->way.z, 0) < 0)
        stock_cut(material, body,
                  &(sweep){{move->from.x, 0, -move->from.z},
                           {move->way.x, 0, -move->way.z},
                           {move->axis.x, 0, -move->axis.z}},
                  NULL);
    material->out_of_memory |=
        !memory_make_room((void **)&self->sweeps, &self->capacity, self->count + 1, sizeof *self->sweeps);
    if (!material->is_turned && !material->out_of_memory) {
        self->sweeps[self->count] = passage_of(body, move);
        self->sweeps[self->count].is_upright &= !self->bodies->undercuts;
        enlist(self, &self->sweeps[self->count]);
        self->count++;
    }
    memmove(self->held, self->held + 1, --self->held_count * sizeof *self->held);
    memmove(self->bends, self->bends + 1, self->held_count * sizeof *self->bends);
}

void history_settle(history *self)
{
    while (self->held_count > 0)
        cut_first(self);
}

void history_mount(history *self, const solid *body, bool undercuts)
{
    history_settle(self);
    kept_body *kept = memory_zeroed(sizeof *kept);
    self->material.out_of_memory |= !kept;
    if (kept) {
        *kept = (kept_body){*body, undercuts, self->bodies};
        self->bodies = kept;
    }
}

static bool joins(history *self, const sweep *move)
{
    sweep *last = &self->held[self->held_count - 1];
    const vec3 end = vec3_add(move->from, move->way);
    if (self->joint_count == HISTORY_MOST_JOINED || vec3_distance(last->axis, move->axis) > 1e-9 ||
        vec3_distance(vec3_add(last->from, last->way), move->from) > 1e-9 ||
        vec3_distance(last->from, end) > longest * self->material.pitch.x)
        return false;
    self->joints[self->joint_count] = move->from;
    for (size_t i = self->joint_count + 1; i-- > 0;)
        if (vec3_off_line(self->joints[i], last->from, end) > straight)
            return false;
    self->joint_count++;
    last->way = vec3_sub(end, last->from);
    return true;
}

void history_add(history *self, const sweep *move, vec3 bend)
{
    if (self->material.out_of_memory)
        return;
    if (self->held_count == 0 ||
        vec3_distance(bend, self->bends[self->held_count - 1]) > 2 * straight + vec3_length(bend) / 25 ||
        !joins(self, move)) {
        if (self->held_count == HISTORY_MOST_HELD)
            cut_first(self);
        self->bends[self->held_count] = bend;
        self->held[self->held_count++] = *move;
        self->joint_count = 0;
    }
    double since = 0;
    for (size_t i = 1; i < self->held_count; i++)
        since += vec3_length(self->held[i].way);
    while (self->held_count > 1 && since > lag * self->material.pitch.x) {
        since -= vec3_length(self->held[1].way);
        cut_first(self);
    }
}

static inline bool stretches_hold(const stock *material, const stretch *next, double height)
{
    if ((double)next->top <= height)
        return false;
    while (next && (double)next->bottom > height)
        next = stock_below(material, next);
    return next && (double)next->top > height;
}

static inline bool column_holds(const stock *material, int column, int row, double height)
{
    return column >= 0 && row >= 0 && column < material->columns && row < material->rows &&
           stretches_hold(material, stock_column(material, column, row), height);
}

static inline int count_held(const stock *material, const stretch *near, double height)
{
    const stretch *far = near + material->columns;
    return stretches_hold(material, near, height) + stretches_hold(material, near + 1, height) +
           stretches_hold(material, far, height) + stretches_hold(material, far + 1, height);
}

static bool blank_holds(const blank *raw, vec3 point)
{
    const vec3 beyond = vec3_most(vec3_sub(raw->least, point), vec3_sub(point, raw->greatest));
    return beyond.x < 0 && beyond.y < 0 && beyond.z < 0 &&
           (raw->kind == BLANK_BOX || (raw->kind == BLANK_MESH ? mesh_holds(&raw->surface, point)
                                                               : hypot(point.x, point.y) < raw->greatest.x));
}

/* The elements of a flank stand over each other, so the same places are asked for again and again. A search
 * stops at the first sweep that covers the point, and goes on from there for a lower one. */
static bool is_left(history *self, const history_tile *tile, vec3 point)
{
    const uint64_t key = (uint64_t)(int64_t)(point.x * 7919e3 + point.y * 1e7);
    history_memo *memo = &self->memo[(key * UINT64_C(0x9E3779B97F4A7C15)) >> 56];
    if (memo->x != point.x || memo->y != point.y || memo->count != self->count + 1)
        *memo = (history_memo){point.x, point.y, self->material.highest, self->count + 1, tile->count};
    const float x = (float)point.x;
    const float y = (float)point.y;
    while (memo->unseen > 0 && memo->top > point.z) {
        const listed_sweep *next = &tile->sweeps[--memo->unseen];
        if ((next->x - x) * (next->x - x) + (next->y - y) * (next->y - y) > next->squared_reach)
            continue;
        const double lowest = lowest_at(&self->sweeps[next->index], point, memo->top, &(double){0});
        memo->top = lowest < memo->top ? lowest : memo->top;
    }
    return point.z < memo->top;
}

static bool holds_exactly(history *self, const history_tile *tile, vec3 point)
{
    if (!tile->has_tilted)
        return is_left(self, tile, point) && blank_holds(self->raw, point);
    for (size_t i = tile->count; i-- > 0;) {
        const passage_over *pass_by = &self->sweeps[tile->sweeps[i].index];
        if (pass_by->is_upright ? lowest_at(pass_by, point, point.z, &(double){0}) < point.z
                                : solid_distance(pass_by->body, &pass_by->move, point, &(vec3){0}) < 0)
            return false;
    }
    return blank_holds(self->raw, point);
}

/* Where many sweeps have left a surface that is not steep, it is taken to run straight between the columns.
 * It is put a little lower, so that a second pass over a hollow meets nothing. NAN elsewhere. */
static inline double top_between(const stock *material, size_t sweeps, int column, int row, vec2 share)
{
    if (sweeps <= SHORT_LIST || column < 0 || row < 0 || column + 1 >= material->columns ||
        row + 1 >= material->rows)
        return NAN;
    const stretch *near = stock_column(material, column, row);
    const stretch *far = near + material->columns;
    const double tops[2] = {(double)near->top + (double)(near[1].top - near->top) * share.x,
                            (double)far->top + (double)(far[1].top - far->top) * share.x};
    const double rise = (double)(fabsf(near->top - far[1].top) + fabsf(near[1].top - far->top));
    return rise < material->pitch.x * (sweeps > LONG_LIST ? 24 : 6)
               ? tops[0] + (tops[1] - tops[0]) * share.y - material->pitch.x * material->pitch.x / 10
               : (double)NAN;
}

bool history_holds(history *self, vec3 point)
{
    const stock *material = &self->material;
    const vec2 cell = {(point.x - material->first.x) / material->pitch.x + 1,
                       (point.y - material->first.y) / material->pitch.y + 1};
    if (!(cell.x > 0 && cell.y > 0 && cell.x < material->columns + 1 && cell.y < material->rows + 1) ||
        point.z >= material->highest)
        return false;
    if (material->is_turned)
        return column_holds(material, (int)(cell.x + 0.5) - 1, 0, fabs(point.z));
    const int column = (int)cell.x - 1;
    const int row = (int)cell.y - 1;
    const bool is_inner =
        column >= 0 && row >= 0 && column + 1 < material->columns && row + 1 < material->rows;
    const int count = is_inner ? count_held(material, stock_column(material, column, row), point.z)
                               : column_holds(material, column, row, point.z) +
                                     column_holds(material, column + 1, row, point.z) +
                                     column_holds(material, column, row + 1, point.z) +
                                     column_holds(material, column + 1, row + 1, point.z);
    if (count == 0)
        return false;
    const history_tile *tile = &self->tiles[(row + 1) / TILE * self->tiles_across + (column + 1) / TILE];
    const double top =
        top_between(material, tile->count, column, row, (vec2){cell.x - column - 1, cell.y - row - 1});
    if (!isnan(top))
        return point.z < top;
    /* A hollow may dip below all four. */
    return (count == 4 &&
            (tile->count == 0 || column_holds(material, column, row, point.z + material->pitch.x / 4))) ||
           holds_exactly(self, tile, point);
}

bool history_has_passed(const history *self, vec3 tip, vec3 axis, vec3 point, vec3 normal)
{
    for (const sweep *move = self->held; move < self->held + self->held_count; move++) {
        /* A convex tool that stood behind this point's tangent plane has not reached it. */
        const double ahead = vec3_dot(vec3_sub(move->from, tip), normal);
        if (ahead < straight && ahead + vec3_dot(move->way, normal) < straight &&
            vec3_dot(move->axis, axis) > 1 - 1e-12)
            continue;
        if (solid_distance(&self->bodies->body, move, point, &(vec3){0}) < -1.5 * straight)
            return true;
    }
    return false;
}
