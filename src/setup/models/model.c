#include "setup/models/model.h"

#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "setup/models/sections.h"
#include "setup/models/step.h"
#include "setup/models/stl.h"

static const location nowhere;
static const double unit_sizes[] = {
    [MESH_MM] = 1, [MESH_INCH] = MM_PER_INCH, [MESH_METRE] = 1000, [MESH_UNSTATED] = 1};
/* In mm. */
static const double farthest = 1e6;
static const double least_size = 1e-3;

model_form model_form_of(const char *given)
{
    static const char *const openings[] = {
        [MODEL_BOX] = "box", [MODEL_CYLINDER] = "cylinder", [MODEL_ROUND_PART] = "part"};
    const span opening = {given, strcspn(given, ":")};
    for (model_form form = MODEL_BOX; form < COUNT(openings) && given[opening.length]; form++)
        if (span_is(opening, openings[form]))
            return form;
    return MODEL_FILE;
}

transform model_frame(const model_place *place)
{
    double angles[3] = {0};
    for (int i = 0; i < 3 && place->turn.given; i++)
        angles[i] = fmod(place->turn.axis[i], 360) * DEGREE;
    return transform_join(transform_shift(vec3_scale(vec3_of(place->move.axis), place->move.given)),
                          transform_spatial(angles));
}

double model_unit(const model_place *place)
{
    return unit_sizes[place->units];
}

bool model_read_sizes(const char *given, const model_place *place, const char *role, vec3 ends[2],
                      diagnostics *diag)
{
    const bool is_box = model_form_of(given) == MODEL_BOX;
    double values[6] = {0};
    ends[0] = ends[1] = (vec3){0};
    if (number_parse_lengths(strchr(given, ':') + 1, model_unit(place), values, is_box ? 6 : 3) &&
        (is_box || values[0] > 0)) {
        const vec3 one = is_box ? vec3_of(values) : (vec3){-values[0] / 2, -values[0] / 2, values[1]};
        const vec3 other = is_box ? vec3_of(values + 3) : (vec3){values[0] / 2, values[0] / 2, values[2]};
        ends[0] = vec3_least(one, other);
        ends[1] = vec3_most(one, other);
    }
    const vec3 size = vec3_sub(ends[1], ends[0]);
    if (vec3_length(ends[0]) + vec3_length(ends[1]) >= farthest)
        return diag_error(diag, nowhere, "the %s '%s' reaches farther than any machine; give it in mm", role,
                          given);
    return fmin(size.x, fmin(size.y, size.z)) > least_size ||
           diag_error(diag, nowhere,
                      "'%s' is no %s with a volume; give box:x0,y0,z0,x1,y1,z1 or cylinder:d,z0,z1 in mm, "
                      "or an STL or STEP file",
                      given, role);
}

static bool is_table(const char *path)
{
    const char *extension = strrchr(platform_base_name(path), '.');
    return extension && text_equal_any_case(extension, ".csv");
}

bool model_read_file(mesh *into, const char *path, double unit, double fineness, diagnostics *diag)
{
    return is_table(path)       ? sections_read(into, path, unit, diag)
           : step_is_file(path) ? step_read(into, path, fineness, diag)
                                : stl_read(into, path, unit, diag);
}

static bool check_surface(const mesh *shape, const char *path, diagnostics *diag)
{
    size_t open_edges = 0;
    size_t flat = 0;
    while (flat < shape->count && vec3_length(vec3_of_floats(shape->triangles[flat].normal)) == 0)
        flat++;
    if (flat == shape->count)
        return diag_error(diag, nowhere, "%s is degenerate: none of its triangles has any area", path);
    if (!mesh_count_open_edges(shape, &open_edges))
        return diag_out_of_memory(diag);
    if (open_edges > 0)
        diag_warn(diag, nowhere,
                  "%s is open: %zu edges have a triangle on one side only, so its inside may be misjudged",
                  path, open_edges);
    return true;
}

static bool add_cylinder(mesh *into, const vec3 ends[2], double fineness)
{
    const double radius = ends[1].x;
    const int quarter = (int)ceil(HALF_TURN / 4 / sqrt(2 * fineness / radius));
    return mesh_add_cylinder(into, radius, ends[0].z, ends[1].z, 4 * (quarter + 2));
}

static bool make_shape(mesh *into, const char *given, const model_place *place, const char *role,
                       const settings *set, diagnostics *diag)
{
    const model_form form = model_form_of(given);
    const double fineness = fmin(fmax(set->check.allowance / 3, 0.001), 0.02);
    if (form == MODEL_BOX || form == MODEL_CYLINDER) {
        vec3 ends[2];
        return model_read_sizes(given, place, role, ends, diag) &&
               ((form == MODEL_BOX ? mesh_add_box(into, ends[0], ends[1])
                                   : add_cylinder(into, ends, fineness)) ||
                diag_out_of_memory(diag));
    }
    if (place->units != MESH_UNSTATED && step_is_file(given))
        diag_warn(diag, nowhere, "%s states its own unit, so %s.units is not used", given, role);
    return model_read_file(into, given,
                           unit_sizes[place->units == MESH_UNSTATED ? set->stl.units : place->units],
                           fineness, diag) &&
           (is_table(given) || check_surface(into, given, diag));
}

bool model_load(mesh *into, const char *given, const model_place *place, const char *role,
                const settings *set, diagnostics *diag)
{
    const transform frame = model_frame(place);
    mesh shape = {0};
    if (vec3_length(vec3_of(frame.shift)) >= farthest)
        return diag_error(diag, nowhere, "%s.move reaches farther than any machine; give it in mm", role);
    if (into->count == 0 && transform_is_none(&frame))
        return make_shape(into, given, place, role, set, diag);
    const bool sound = make_shape(&shape, given, place, role, set, diag) &&
                       (mesh_add_moved(into, &shape, &frame) || diag_out_of_memory(diag));
    mesh_free(&shape);
    return sound;
}

bool model_may_be_coarse(const char *given)
{
    return model_form_of(given) == MODEL_FILE && !is_table(given) && !step_is_file(given);
}
