#include "setup/models/scene.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "geom/facets.h"
#include "geom/gjk.h"
#include "setup/models/model.h"

enum { ROUND_SIDES = 72, SPINDLE_LENGTH = 300 };

static bool add_chuck_and_tailstock(mesh *into, const settings *set)
{
    double face = set->chuck.face;
    double jaws = set->chuck.diameter / 2;
    double tip = set->tailstock.tip;
    double quill = set->tailstock.diameter / 2;
    const vec2 centre[] = {{tip, 0},
                           {tip + quill / tan(30 * DEGREE), quill},
                           {tip + 2 * quill + SPINDLE_LENGTH, quill},
                           {tip + 2 * quill + SPINDLE_LENGTH, 0}};
    return (jaws == 0 || mesh_add_cylinder(into, jaws, face - SPINDLE_LENGTH, face, ROUND_SIDES)) &&
           (quill == 0 || mesh_add_turned(into, centre, COUNT(centre), ROUND_SIDES));
}

bool blank_mesh(const blank *raw, int sides, mesh *into)
{
    if (raw->kind == BLANK_BOX)
        return mesh_add_box(into, raw->least, raw->greatest) && mesh_finish(into);
    if (raw->kind == BLANK_CYLINDER)
        return mesh_add_cylinder(into, raw->greatest.x, raw->least.z, raw->greatest.z, sides) &&
               mesh_finish(into);
    return true;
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

/* A box round the part; on a lathe a bar. */
static bool surround_part(blank *self, const char *given, const obstacle *part, double unit,
                          diagnostics *diag)
{
    const char *margins = strchr(given, ':') + 1;
    double values[3] = {0};
    if (number_parse_lengths(margins, unit, values, 1))
        values[1] = values[2] = values[0];
    else if (!number_parse_lengths(margins, unit, values, 3))
        values[0] = -1;
    if (fmin(values[0], fmin(values[1], values[2])) < 0)
        return diag_error(
            diag, (location){0},
            "'%s' is no stock; give a margin, as in part:2, or one for each axis, as in part:3,3,1", given);
    if (part->surface.count == 0)
        return diag_error(diag, (location){0}, "the stock '%s' needs a --part to lie round", given);
    mesh_bounds(&part->surface, &self->least, &self->greatest);
    if (part->is_turned) {
        self->greatest.x = self->greatest.y = (double)part->profile.nodes->greatest[2];
        self->least.x = self->least.y = -self->greatest.x;
        values[1] = values[0];
    }
    self->kind = part->is_turned ? BLANK_CYLINDER : BLANK_BOX;
    self->least = vec3_sub(self->least, vec3_of(values));
    self->greatest = vec3_add(self->greatest, vec3_of(values));
    return true;
}

static bool is_square(const transform *frame)
{
    double sum = 0;
    for (int i = 0; i < 9; i++)
        sum += fabs(frame->matrix[i / 3][i % 3]);
    return sum < 3 + 1e-9;
}

/* A box or a cylinder needs no mesh while it lies along the axes. */
static bool make_blank(blank *self, const char *given, const obstacle *part, const settings *set,
                       diagnostics *diag)
{
    const model_place *place = &set->stock.place;
    const model_form form = model_form_of(given);
    const transform frame = model_frame(place);
    const bool is_on_axis = fabs(frame.matrix[2][2]) == 1 && frame.shift[0] == 0 && frame.shift[1] == 0;
    if (form == MODEL_ROUND_PART)
        return (transform_is_none(&frame) ||
                diag_error(diag, (location){0},
                           "the stock '%s' lies round the part, and takes no turn or move of its own",
                           given)) &&
               surround_part(self, given, part, model_unit(place), diag);
    if (is_square(&frame) && (form == MODEL_BOX || (form == MODEL_CYLINDER && is_on_axis))) {
        vec3 ends[2];
        if (!model_read_sizes(given, place, "stock", ends, diag))
            return false;
        for (int i = 0; i < 2; i++)
            ends[i] = transform_point(&frame, ends[i]);
        *self = (blank){form == MODEL_BOX ? BLANK_BOX : BLANK_CYLINDER,
                        vec3_least(ends[0], ends[1]),
                        vec3_most(ends[0], ends[1]),
                        {0},
                        0};
        return true;
    }
    self->kind = BLANK_MESH;
    if (!model_load(&self->surface, given, place, "stock", set, diag) ||
        !(mesh_finish(&self->surface) || diag_out_of_memory(diag)))
        return false;
    mesh_bounds(&self->surface, &self->least, &self->greatest);
    return true;
}

static bool load_blank(scene *self, const job *given, diagnostics *diag)
{
    return make_blank(&self->stock, given->stock, &self->part, &given->set, diag) &&
           (blank_has_volume(self->stock.least, self->stock.greatest) ||
            diag_error(diag, (location){0},
                       "the stock '%s' has no volume, or reaches farther than any machine", given->stock));
}

static bool load_fixture(scene *self, const job *given, size_t index, diagnostics *diag)
{
    const model_place *own = &given->fixture_places[index];
    const model_place *all = &given->set.fixture;
    const model_place place = {own->units != MESH_UNSTATED ? own->units : all->units,
                               own->turn.given ? own->turn : all->turn,
                               own->move.given ? own->move : all->move};
    return model_load(&self->fixtures.surface, given->fixtures[index], &place, "fixture", &given->set, diag);
}

bool scene_load(scene *self, const job *given, bool is_lathe, diagnostics *diag)
{
    const settings *set = &given->set;
    bool sound = !*given->part || model_load(&self->part.surface, given->part, &set->part, "part", set, diag);
    for (size_t i = 0; i < given->fixture_count; i++)
        sound &= load_fixture(self, given, i, diag);
    if (sound && !((!is_lathe || add_chuck_and_tailstock(&self->fixtures.surface, set)) &&
                   finish(&self->part, is_lathe) && finish(&self->fixtures, is_lathe)))
        return diag_out_of_memory(diag);
    if (sound && *given->part && set->check.facets && model_may_be_coarse(given->part) &&
        !(is_lathe ? facets_measure_profile(&self->part.profile) : facets_measure(&self->part.surface)))
        return diag_out_of_memory(diag);
    return sound && (!*given->stock || load_blank(self, given, diag));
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
