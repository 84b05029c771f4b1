/* Closed meshes of the part and the fixtures. A hole's facets lie outside its circle, so that a sound cut
 * does not gouge them. */
#include "crashes/crash_models.h"

#include "support/testing.h"

enum { HOLE_SIDES = 16, TURNED_SIDES = 36, MOST_PLANES = 8 };

/* The planes along one axis that divide a milled part into cells, each solid or empty. */
typedef struct {
    double at[MOST_PLANES];
    int count;
} planes;

static void triangle(FILE *out, point a, point b, point c)
{
    const point corners[] = {a, b, c};
    fputs("facet normal 0 0 0\nouter loop\n", out);
    for (int i = 0; i < 3; i++)
        fprintf(out, "vertex %.5f %.5f %.5f\n", corners[i].x, corners[i].y, corners[i].z);
    fputs("endloop\nendfacet\n", out);
}

static void quadrangle(FILE *out, point a, point b, point c, point d)
{
    triangle(out, a, b, c);
    triangle(out, a, c, d);
}

/* Bits 0, 1 and 2 choose the greater X, Y and Z. */
static point corner_of(const box *cell, int bits)
{
    return (point){bits & 1 ? cell->most.x : cell->least.x, bits & 2 ? cell->most.y : cell->least.y,
                   bits & 4 ? cell->most.z : cell->least.z};
}

/* The faces are -X, +X, -Y, +Y, -Z and +Z. */
static void box_face(FILE *out, const box *cell, int face)
{
    static const int corners[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                      {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    const int *bits = corners[face];
    quadrangle(out, corner_of(cell, bits[0]), corner_of(cell, bits[1]), corner_of(cell, bits[2]),
               corner_of(cell, bits[3]));
}

/* A cell's top face with a hole in it. Each side of the mouth is joined to the corner that it faces. */
static void drilled_face(FILE *out, const box *cell, const hole *drilled, double radius)
{
    point axis = tilted((point){0, 0, 1}, drilled->direction);
    point tip = along(drilled->mouth, axis, -drilled->depth);
    point rim[HOLE_SIDES];
    point mouth[HOLE_SIDES];
    int facing[HOLE_SIDES];
    for (int i = 0; i < HOLE_SIDES; i++) {
        point spoke = {radius / cos(M_PI / HOLE_SIDES), 0, radius * DRILL_POINT};
        rim[i] = plus(tip, tilted(about_z(spoke, 360.0 * i / HOLE_SIDES), drilled->direction));
        mouth[i] = along(rim[i], axis, -rim[i].z / axis.z);
        mouth[i].z = 0;
    }
    for (int i = 0; i < HOLE_SIDES; i++) {
        point side = minus(mouth[(i + 1) % HOLE_SIDES], mouth[i]);
        facing[i] = 4 + (side.y > 0) + 2 * (side.x < 0);
    }
    for (int i = 0; i < HOLE_SIDES; i++) {
        int next = (i + 1) % HOLE_SIDES;
        triangle(out, tip, rim[i], rim[next]);
        quadrangle(out, rim[i], mouth[i], mouth[next], rim[next]);
        triangle(out, mouth[i], corner_of(cell, facing[i]), mouth[next]);
        if (facing[next] != facing[i])
            triangle(out, mouth[next], corner_of(cell, facing[i]), corner_of(cell, facing[next]));
    }
}

static bool is_solid(const milled_part *part, point at)
{
    bool solid = depth_in_box(&part->block, at) > 0;
    for (int i = 0; i < part->slot_count; i++)
        solid = solid && depth_in_box(&part->slots[i], at) < 0;
    return solid;
}

static void cell_faces(FILE *out, const crash_job *job, const box *cell)
{
    const milled_part *part = &job->milled;
    point size = minus(cell->most, cell->least);
    point middle = along(cell->least, size, 0.5);
    const point across[] = {{size.x + 1, 0, 0}, {0, size.y + 1, 0}, {0, 0, size.z + 1}};
    for (int face = 0; face < 6 && is_solid(part, middle); face++) {
        const hole *drilled = NULL;
        for (int i = 0; i < part->hole_count; i++)
            if (face == 5 && depth_in_box(cell, part->holes[i].mouth) >= 0)
                drilled = &part->holes[i];
        if (drilled)
            drilled_face(out, cell, drilled, job->tools[TWIST_DRILL].d / 2);
        else if (!is_solid(part, along(middle, across[face / 2], face % 2 ? 0.5 : -0.5)))
            box_face(out, cell, face);
    }
}

static void add_plane(planes *self, double at)
{
    int index = 0;
    while (index < self->count && self->at[index] < at)
        index++;
    if (index < self->count && self->at[index] == at)
        return;
    memmove(&self->at[index + 1], &self->at[index], (size_t)(self->count++ - index) * sizeof at);
    self->at[index] = at;
}

static void milled_mesh(FILE *out, const crash_job *job)
{
    const milled_part *part = &job->milled;
    planes x = {.count = 1}; /* X0 parts the two holes */
    planes y = {.count = 0};
    planes z = {.count = 0};
    for (int i = 0; i < 2 * (part->slot_count + 1); i++) {
        point corner = corner_of(i < 2 ? &part->block : &part->slots[i / 2 - 1], i % 2 ? 7 : 0);
        add_plane(&x, corner.x);
        add_plane(&y, corner.y);
        add_plane(&z, corner.z);
    }
    for (int i = 1; i < x.count; i++)
        for (int j = 1; j < y.count; j++)
            for (int k = 1; k < z.count; k++)
                cell_faces(out, job,
                           &(box){{x.at[i - 1], y.at[j - 1], z.at[k - 1]}, {x.at[i], y.at[j], z.at[k]}});
}

static point turned_vertex(const crash_job *job, int corner, int side)
{
    point at = job->turned.outline[corner];
    if (at.x == 0)
        return at;
    if (at.x < job->turned.radius - 5)
        at.x /= cos(M_PI / TURNED_SIDES);
    return about_z(at, 360.0 * (side % TURNED_SIDES) / TURNED_SIDES);
}

static void turned_mesh(FILE *out, const crash_job *job)
{
    for (int i = 1; i < job->turned.outline_count; i++)
        for (int side = 0; side < TURNED_SIDES; side++) {
            point from = turned_vertex(job, i - 1, side);
            point to = turned_vertex(job, i, side + 1);
            if (job->turned.outline[i - 1].x > 0)
                triangle(out, from, turned_vertex(job, i - 1, side + 1), to);
            if (job->turned.outline[i].x > 0)
                triangle(out, from, to, turned_vertex(job, i, side));
        }
}

static void fixture_mesh(FILE *out, const crash_job *job)
{
    for (int i = 0; i < job->milled.fixture_count; i++)
        for (int face = 0; face < 6; face++)
            box_face(out, &job->milled.fixtures[i], face);
}

static void write_mesh(const char *path, const crash_job *job, void (*mesh)(FILE *, const crash_job *))
{
    FILE *out = fopen(path, "w");
    assert_non_null(out);
    fputs("solid seeded\n", out);
    mesh(out, job);
    fputs("endsolid seeded\n", out);
    assert_int_equal(fclose(out), 0);
}

static void describe_tool(FILE *out, const job_tool *tool)
{
    if (tool->shape == TURNING_TOOL)
        fprintf(out, "turn,corner=%g,tip=3,lead=95,minor=5", tool->corner);
    else if (tool->shape == BORING_BAR)
        fprintf(out, "bore,corner=%g,tip=2,cut=%g,shank-d=%g,stickout=%g", tool->corner, tool->cut, tool->d,
                tool->stickout);
    else if (tool->shape == BLADE)
        fprintf(out, "groove,width=%g,cut=%g,tip=3", tool->d, tool->cut);
    else
        fprintf(out, "%s,d=%g,cut=%g,stickout=%g,holder-d=%g", tool->shape == DRILL ? "drill" : "flat",
                tool->d, tool->cut, tool->stickout, tool->holder_d);
}

char *crash_describe(const crash_job *job)
{
    char *flags = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&flags, &size);
    point least = job->stock.least;
    point most = job->stock.most;
    write_mesh("part.stl", job, job->kind == LATHE ? turned_mesh : milled_mesh);
    fputs("--part part.stl", out);
    if (job->kind == LATHE) {
        fprintf(out, " --stock cylinder:%g,%g,%g --set chuck.diameter=%g --set chuck.face=%g", 2 * most.x,
                least.z, most.z, 2 * job->turned.chuck_radius, job->turned.chuck_face);
    } else {
        write_mesh("clamps.stl", job, fixture_mesh);
        fprintf(out, " --fixture clamps.stl --stock box:%g,%g,%g,%g,%g,%g", least.x, least.y, least.z, most.x,
                most.y, most.z);
    }
    for (int i = 1; i <= job->tool_count; i++) {
        fprintf(out, " --tool %d=", i);
        describe_tool(out, &job->tools[i]);
    }
    fclose(out);
    return flags;
}
