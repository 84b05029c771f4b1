#include "report/shapes.h"

#include <string.h>

#include "base/memory.h"
#include "setup/tools/assembly.h"

enum {
    MOST_TRIANGLES = 100000,
    MOST_FOR_OTHERS = 15000,
    SLOTS = 1 << 19,
    MOST_CELLS = 480,
    MOST_COLUMNS = 10000,
    SIDES = 64
};

/* A mesh whose corners within one cell of a grid have become one. */
typedef struct {
    struct {
        uint64_t cell; /* 0 for an empty slot */
        uint32_t index;
    } slots[SLOTS];
    vec3 corners[SLOTS / 2];
    uint32_t faces[MOST_TRIANGLES][3];
    size_t corner_count, face_count;
} welded;

static uint32_t weld_corner(welded *into, vec3 point, vec3 least, double size)
{
    const vec3 at = vec3_scale(vec3_sub(point, least), 1 / size);
    const uint64_t cell = 1 + ((uint64_t)at.x << 42 | (uint64_t)at.y << 21 | (uint64_t)at.z);
    size_t slot = (size_t)(cell * 0x9E3779B97F4A7C15U >> 45);
    while (into->slots[slot].cell && into->slots[slot].cell != cell)
        slot = (slot + 1) % SLOTS;
    if (!into->slots[slot].cell) {
        into->slots[slot].cell = cell;
        into->slots[slot].index = (uint32_t)into->corner_count;
        into->corners[into->corner_count++] = point;
    }
    return into->slots[slot].index;
}

/* False if more than `most` triangles, or as many corners, are left. */
static bool weld(const mesh *shape, int cells, size_t most, welded *into)
{
    vec3 least;
    vec3 greatest;
    mesh_bounds(shape, &least, &greatest);
    const double size = fmax(vec3_distance(least, greatest), 1e-3) / cells;
    memset(into->slots, 0, sizeof into->slots);
    into->corner_count = into->face_count = 0;
    for (size_t i = 0; i < shape->count; i++) {
        if (into->face_count == most || into->corner_count > most)
            return false;
        uint32_t *face = into->faces[into->face_count];
        for (int k = 0; k < 3; k++)
            face[k] = weld_corner(into, vec3_of_floats(shape->triangles[i].corners[k]), least, size);
        into->face_count += face[0] != face[1] && face[1] != face[2] && face[2] != face[0];
    }
    return true;
}

static bool write_solid(const mesh *shape, size_t most, json *out)
{
    welded *small = memory_zeroed(sizeof *small);
    if (!small)
        return false;
    for (int cells = 1 << 20; !weld(shape, cells, most, small);)
        cells = cells > 2000 ? 2000 : cells * 3 / 4;
    json_open(out, "corners", '[');
    for (size_t i = 0; i < small->corner_count; i++)
        json_point(out, small->corners[i], 3);
    json_close(out, ']');
    json_open(out, "faces", '[');
    for (size_t i = 0; i < small->face_count; i++)
        for (int k = 0; k < 3; k++)
            json_number(out, NULL, small->faces[i][k]);
    json_close(out, ']');
    memory_free(small);
    return true;
}

static void write_pair(json *out, double one, double other)
{
    json_rounded(out, NULL, one, 3);
    json_rounded(out, NULL, other, 3);
}

/* Where the plane of a lathe's tool cuts it, as the two ends of each edge in Z and X. */
static void write_section(const mesh *shape, size_t most, json *out)
{
    const double height = 1e-4;
    json_open(out, "edges", '[');
    for (size_t i = 0; i < shape->count && most > 0; i++) {
        vec3 corners[3];
        triangle_corners(&shape->triangles[i], corners);
        size_t ends = 0;
        for (int k = 0; k < 3; k++) {
            const vec3 from = corners[k];
            const vec3 to = corners[(k + 1) % 3];
            if ((from.y < height) == (to.y < height))
                continue;
            const vec3 crossing = vec3_between(from, to, (height - from.y) / (to.y - from.y));
            write_pair(out, crossing.z, crossing.x);
            ends++;
        }
        most -= ends / 2;
    }
    json_close(out, ']');
}

static bool write_mesh(const char *key, const mesh *shape, bool is_turned, size_t most, json *out)
{
    if (shape->count == 0)
        return true;
    json_open(out, key, '{');
    if (is_turned)
        write_section(shape, most, out);
    const bool sound = is_turned || write_solid(shape, most, out);
    json_close(out, '}');
    return sound;
}

/* The tops and bottoms of the columns, as a section's edges. */
static void write_turned_stock(const stock *left, json *out)
{
    const int stride = left->columns / MOST_COLUMNS + 1;
    json_open(out, "edges", '[');
    for (int column = 0; column < left->columns; column += stride) {
        const double from = left->first.x + (column - 0.5) * left->pitch.x;
        for (const stretch *next = stock_first(left, column, 0); next; next = stock_below(left, next))
            for (int i = 0; i < (next->bottom > 0 ? 4 : 2); i++)
                write_pair(out, from + i % 2 * stride * left->pitch.x,
                           (double)(i / 2 ? next->bottom : next->top));
    }
    json_close(out, ']');
}

/* The highest top of each column, by rows; null where nothing is left. */
static void write_milled_stock(const stock *left, json *out)
{
    const int stride = (int)ceil(sqrt((double)left->columns * left->rows) / MOST_CELLS);
    json_open(out, "grid", '[');
    json_point(out, stock_point(left, 0, 0, left->lowest), 4);
    json_point(
        out, (vec3){stride * left->pitch.x, stride * left->pitch.y, ceil((double)left->columns / stride)}, 6);
    json_close(out, ']');
    json_open(out, "tops", '[');
    for (int row = 0; row < left->rows; row += stride)
        for (int column = 0; column < left->columns; column += stride) {
            const stretch *top = stock_first(left, column, row);
            json_rounded(out, NULL, top ? (double)top->top : (double)NAN, 2);
        }
    json_close(out, ']');
}

bool shapes_write_scene(const scene *setup, const stock *left, json *out)
{
    const bool is_turned = setup->part.is_turned;
    mesh raw = {0};
    const bool sound =
        write_mesh("part", &setup->part.surface, is_turned, MOST_TRIANGLES, out) &&
        write_mesh("fixtures", &setup->fixtures.surface, is_turned, MOST_FOR_OTHERS, out) &&
        blank_mesh(&setup->stock, SIDES, &raw) &&
        write_mesh("blank", raw.count ? &raw : &setup->stock.surface, is_turned, MOST_FOR_OTHERS, out);
    mesh_free(&raw);
    if (left) {
        json_open(out, "stock", '{');
        (is_turned ? write_turned_stock : write_milled_stock)(left, out);
        json_close(out, '}');
    }
    return sound;
}

static void write_outline(const solid *body, double top, json *out)
{
    static const sweep still = {.axis = {0, 0, 1}};
    for (int i = 0; i < SIDES; i++) {
        const double angle = (body->is_insert ? FULL_TURN : HALF_TURN) * (i + 1e-3) / (SIDES - 1 + 2e-3);
        const vec3 way = {sin(angle), 0, -cos(angle)};
        const vec3 point = vec3_step(solid_farthest(body, &still, way), way, body->round);
        write_pair(out, point.x, fmin(point.z, top));
    }
}

void shapes_write_tool(const tool *sizes, bool is_lathe, json *out)
{
    assembly whole;
    if (!tool_has_size(sizes) ||
        assembly_build(&whole, sizes, 4 * fmax(sizes->diameter, fmax(sizes->shank_diameter, sizes->width)), 0,
                       is_lathe))
        return;
    json_switch(out, "is_insert", assembly_turns(&whole));
    for (tool_piece piece = 0; piece <= PIECE_HOLDER; piece++) {
        if (!whole.has[piece])
            continue;
        json_open(out, assembly_piece_name(piece), '[');
        if (piece < PIECE_HOLDER)
            write_outline(&whole.pieces[piece], HUGE_VAL, out);
        for (tool_piece step = piece; step >= PIECE_HOLDER && step < PIECE_COUNT && whole.has[step]; step++) {
            const solid *body = &whole.pieces[step];
            /* A holder is taken to go on for a long way, which would hide the rest. */
            const bool is_last = step + 1 == PIECE_COUNT || !whole.has[step + 1];
            write_outline(body, is_last && !body->is_insert ? body->lowest + 2.4 * body->widest : HUGE_VAL,
                          out);
        }
        json_close(out, ']');
    }
}
