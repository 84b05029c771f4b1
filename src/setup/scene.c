#include "setup/scene.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "geom/gjk.h"
#include "setup/sections.h"
#include "setup/stl.h"

enum { ROUND_SIDES = 72, SPINDLE_LENGTH = 300 };

static bool load_shape(mesh *into, const char *path, const settings *set, diagnostics *diag)
{
    static const double units[] = {1, MM_PER_INCH, 1000};
    const char *extension = strrchr(platform_base_name(path), '.');
    if (extension && text_equal_any_case(extension, ".csv"))
        return sections_read(into, path, units[set->stl.units], diag);
    size_t before = into->count;
    size_t open_edges = 0;
    if (!stl_read(into, path, units[set->stl.units], diag))
        return false;
    const mesh added = {.triangles = into->triangles + before, .count = into->count - before};
    size_t flat = 0;
    while (flat < added.count && vec3_length(vec3_of_floats(added.triangles[flat].normal)) == 0)
        flat++;
    if (flat == added.count)
        return diag_error(diag, (location){0}, "%s is degenerate: none of its triangles has any area", path);
    if (!mesh_count_open_edges(&added, &open_edges))
        return diag_out_of_memory(diag);
    if (open_edges > 0)
        diag_warn(diag, (location){0},
                  "%s is open: %zu edges have a triangle on one side only, so its inside may be misjudged",
                  path, open_edges);
    return true;
}

static bool add_chuck_and_tailstock(mesh *into, const settings *set)
{
    double face = set->chuck.face;
    double jaws = set->chuck.diameter / 2;
    double tip = set->tailstock.tip;
    double quill = set->tailstock.diameter / 2;
    const vec2 chuck[] = {{face - SPINDLE_LENGTH, 0}, {face - SPINDLE_LENGTH, jaws}, {face, jaws}, {face, 0}};
    const vec2 centre[] = {{tip, 0},
                           {tip + quill / tan(30 * DEGREE), quill},
                           {tip + 2 * quill + SPINDLE_LENGTH, quill},
                           {tip + 2 * quill + SPINDLE_LENGTH, 0}};
    return (jaws == 0 || mesh_add_turned(into, chuck, COUNT(chuck), ROUND_SIDES)) &&
           (quill == 0 || mesh_add_turned(into, centre, COUNT(centre), ROUND_SIDES));
}

static int by_corners(const void *one, const void *other)
{
    return memcmp(one, other, sizeof(triangle));
}

static vec3 in_profile(vec3 point)
{
    return (vec3){point.z, 0, round(hypot(point.x, point.y) * 1e4) / 1e4};
}

/* An end face may have no corner near the axis, though it reaches there. */
static bool lay_face_flat(mesh *flat, const triangle *facet)
{
    vec3 corners[3];
    double weights[3];
    triangle_corners(facet, corners);
    const vec3 rim = in_profile(corners[0]);
    double least = INFINITY;
    for (int i = 0; i < 3; i++) {
        least = fmin(least, in_profile(corners[i]).z);
        corners[i].z = 0;
    }
    gjk_nearest_weights(corners, weights);
    vec3 inner = vec3_step(vec3_step(vec3_scale(corners[0], weights[0]), corners[1], weights[1]), corners[2],
                           weights[2]);
    inner = in_profile((vec3){inner.x, inner.y, rim.x});
    return fabsf(facet->normal[2]) < 0.99999F || inner.z > 0.8 * least || mesh_add(flat, rim, inner, inner);
}

/* As the part turns, each edge passes through the plane of the tool. A corner's radius is the true one, which
 * a facet between two corners falls short of. */
static bool lay_flat(obstacle *self)
{
    mesh *flat = &self->profile;
    bool sound = true;
    for (size_t i = 0; sound && i < 3 * self->surface.count; i++) {
        const triangle *facet = &self->surface.triangles[i / 3];
        vec3 end = in_profile(vec3_of_floats(facet->corners[(i + 1) % 3]));
        sound = mesh_add(flat, in_profile(vec3_of_floats(facet->corners[i % 3])), end, end) &&
                (i % 3 || lay_face_flat(flat, facet));
    }
    if (flat->count > 0)
        qsort(flat->triangles, flat->count, sizeof *flat->triangles, by_corners);
    size_t kept = 0;
    for (size_t i = 0; i < flat->count; i++)
        if (kept == 0 || by_corners(&flat->triangles[kept - 1], &flat->triangles[i]) != 0)
            flat->triangles[kept++] = flat->triangles[i];
    flat->count = kept;
    for (size_t i = 0; sound && i < kept; i++) {
        vec3 ends[3];
        triangle_corners(&flat->triangles[i], ends);
        sound = mesh_add(flat, (vec3){ends[0].x, 0, -ends[0].z}, (vec3){ends[1].x, 0, -ends[1].z},
                         (vec3){ends[1].x, 0, -ends[1].z});
    }
    self->is_turned = true;
    return sound && mesh_finish(flat);
}

static bool finish(obstacle *self, bool is_lathe)
{
    return mesh_finish(&self->surface) && (!is_lathe || lay_flat(self));
}

static bool load_blank(blank *self, const char *given, const settings *set, diagnostics *diag)
{
    double values[6] = {0};
    bool is_box = strncmp(given, "box:", strlen("box:")) == 0;
    if (!is_box && strncmp(given, "cylinder:", strlen("cylinder:")) != 0) {
        self->kind = BLANK_MESH;
        if (!load_shape(&self->surface, given, set, diag) ||
            !(mesh_finish(&self->surface) || diag_out_of_memory(diag)))
            return false;
        mesh_bounds(&self->surface, &self->least, &self->greatest);
    } else if (number_parse_list(strchr(given, ':') + 1, values, is_box ? 6 : 3) &&
               (is_box || values[0] > 0)) {
        vec3 one = is_box ? vec3_of(values) : (vec3){-values[0] / 2, -values[0] / 2, values[1]};
        vec3 other = is_box ? vec3_of(values + 3) : (vec3){values[0] / 2, values[0] / 2, values[2]};
        *self =
            (blank){is_box ? BLANK_BOX : BLANK_CYLINDER, vec3_least(one, other), vec3_most(one, other), {0}};
    }
    vec3 size = vec3_sub(self->greatest, self->least);
    if (vec3_length(self->least) + vec3_length(self->greatest) >= 1e6)
        return diag_error(diag, (location){0},
                          "the stock '%s' reaches farther than any machine; give it in mm", given);
    return (size.x > 1e-3 && size.y > 1e-3 && size.z > 1e-3) ||
           diag_error(diag, (location){0},
                      "'%s' is no stock with a volume; give box:x0,y0,z0,x1,y1,z1 or cylinder:d,z0,z1 in mm, "
                      "or an STL",
                      given);
}

bool scene_load(scene *self, const job *given, bool is_lathe, diagnostics *diag)
{
    bool sound = !*given->part || load_shape(&self->part.surface, given->part, &given->set, diag);
    for (size_t i = 0; i < given->fixture_count; i++)
        sound &= load_shape(&self->fixtures.surface, given->fixtures[i], &given->set, diag);
    if (*given->stock)
        sound &= load_blank(&self->stock, given->stock, &given->set, diag);
    return sound && (((!is_lathe || add_chuck_and_tailstock(&self->fixtures.surface, &given->set)) &&
                      finish(&self->part, is_lathe) && finish(&self->fixtures, is_lathe)) ||
                     diag_out_of_memory(diag));
}

void scene_free(scene *self)
{
    mesh_free(&self->part.surface);
    mesh_free(&self->part.profile);
    mesh_free(&self->fixtures.surface);
    mesh_free(&self->fixtures.profile);
    mesh_free(&self->stock.surface);
    bodies_free(&self->bodies);
}

bool obstacle_holds(const obstacle *self, vec3 point)
{
    return mesh_holds(&self->surface, self->is_turned ? scene_lay_flat(point) : point);
}

double scene_size(const scene *self)
{
    vec3 least = self->stock.least;
    vec3 greatest = self->stock.greatest;
    for (int i = 0; i < 2; i++) {
        const mesh *shape = i ? &self->part.surface : &self->fixtures.surface;
        if (shape->count > 0) {
            least = vec3_least(least, vec3_of_floats(shape->nodes->least));
            greatest = vec3_most(greatest, vec3_of_floats(shape->nodes->greatest));
        }
    }
    return vec3_distance(least, greatest);
}
