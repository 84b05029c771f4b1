#include "setup/models/sections.h"

#include "base/csv.h"
#include "base/memory.h"

/* Each span between given points becomes this many, on a cubic through the nearest four. */
enum { STEPS = 8, NEIGHBOURS = 4, MOST_POINTS = 20000 };

typedef struct {
    size_t count, per_section;
    vec3 points[MOST_POINTS];
} net;

/* Aitken's scheme, over evenly numbered points. It spoils them. */
static vec3 interpolate(vec3 *points, size_t count, double at)
{
    for (size_t order = 1; order < count; order++)
        for (size_t i = 0; i + order < count; i++)
            points[i] = vec3_between(points[i], points[i + 1], (at - (double)i) / (double)order);
    return points[0];
}

/* The first of the given points that a fine one is made from, and how many. */
static size_t neighbours(size_t fine, size_t given, size_t *count)
{
    *count = given < NEIGHBOURS ? given : NEIGHBOURS;
    size_t first = fine / STEPS - (fine >= STEPS);
    return first + *count > given ? given - *count : first;
}

static vec3 point_on(const net *surface, size_t along, size_t across)
{
    size_t rows = 0;
    size_t columns = 0;
    size_t first_row = neighbours(along, surface->count / surface->per_section, &rows);
    size_t first_column = neighbours(across, surface->per_section, &columns);
    vec3 on_sections[NEIGHBOURS] = {{0}};
    for (size_t row = 0; row < rows; row++) {
        vec3 points[NEIGHBOURS] = {{0}};
        for (size_t i = 0; i < columns; i++)
            points[i] = surface->points[(first_row + row) * surface->per_section + first_column + i];
        on_sections[row] = interpolate(points, columns, (double)across / STEPS - (double)first_column);
    }
    return interpolate(on_sections, rows, (double)along / STEPS - (double)first_row);
}

static bool add_surface(mesh *into, const net *surface, const csv *table)
{
    if (surface->per_section < 2 || surface->count % surface->per_section != 0 ||
        surface->count == surface->per_section)
        return diag_error(table->diag, csv_place(table),
                          "the surface up to here needs two sections or more, each with the same number of "
                          "points, at least two");
    bool sound = true;
    for (size_t along = 0; along < (surface->count / surface->per_section - 1) * STEPS; along++)
        for (size_t across = 0; sound && across < (surface->per_section - 1) * STEPS; across++) {
            vec3 first = point_on(surface, along, across);
            vec3 last = point_on(surface, along + 1, across + 1);
            sound = mesh_add(into, first, point_on(surface, along + 1, across), last) &&
                    mesh_add(into, first, last, point_on(surface, along, across + 1));
        }
    return sound || diag_out_of_memory(table->diag);
}

static bool read_rows(mesh *into, csv *table, net *surface, double unit)
{
    span name = {0};
    span section = {0};
    size_t in_section = 0;
    while (csv_next(table)) {
        double values[3];
        span next_name = csv_text(table, csv_column(table, "surface"));
        span next_section = csv_text(table, csv_column(table, "section"));
        for (int axis = 0; axis < 3; axis++)
            if (!csv_number(table, csv_column(table, (const char[]){"xyz"[axis], '\0'}), &values[axis]))
                return false;
        if (surface->count > 0 && !span_equal(name, next_name)) {
            if (!add_surface(into, surface, table))
                return false;
            surface->count = 0;
        }
        bool starts_section = surface->count == 0 || !span_equal(section, next_section);
        if ((starts_section && surface->count > 0 && in_section != surface->per_section) ||
            surface->count == MOST_POINTS || vec3_length(vec3_of(values)) * unit > 1e6)
            return diag_error(table->diag, csv_place(table),
                              "each section of a surface needs the same number of points, at most %d in all, "
                              "and within a kilometre",
                              MOST_POINTS);
        in_section = starts_section ? 1 : in_section + 1;
        surface->points[surface->count++] = vec3_scale(vec3_of(values), unit);
        surface->per_section = in_section == surface->count ? in_section : surface->per_section;
        name = next_name;
        section = next_section;
    }
    return add_surface(into, surface, table);
}

bool sections_read(mesh *into, const char *path, double unit, diagnostics *diag)
{
    csv table = {0};
    net *surface = memory_zeroed(sizeof *surface);
    bool sound = surface ? csv_open(&table, path, "surface section x y z", diag) &&
                               read_rows(into, &table, surface, unit)
                         : diag_out_of_memory(diag);
    csv_free(&table);
    memory_free(surface);
    return sound;
}
