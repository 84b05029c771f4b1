#include "setup/models/bodies.h"

#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "setup/models/model.h"

enum { ROUND_SIDES = 72 };
/* In mm. */
static const double farthest = 1e5;
static const double body_fineness = 0.05;

static bool read_numbers(const char *text, double *values, size_t count)
{
    bool sound = number_parse_list(text, values, count);
    for (size_t i = 0; sound && i < count; i++)
        sound = fabs(values[i]) <= farthest;
    return sound;
}

/* Its facets lie outside the true circle. */
static bool add_cylinder(mesh *into, const double sizes[3])
{
    const double radius = sizes[0] / 2 / cos(HALF_TURN / ROUND_SIDES);
    return mesh_add_cylinder(into, radius, sizes[1], sizes[2], ROUND_SIDES);
}

static bool read_shape(mesh *into, char path[PATH_SIZE], const xml_file *xml, const xmlNode *node,
                       diagnostics *diag)
{
    const char *box = xml_attribute(node, "box");
    const char *cylinder = xml_attribute(node, "cylinder");
    const char *file = xml_attribute(node, "file");
    const location at = xml_place(xml, node);
    double sizes[6];
    if ((box != NULL) + (cylinder != NULL) + (file != NULL) != 1)
        return diag_error(diag, at, "a body has one of box, cylinder and file");
    if (file)
        return (catalog_beside(xml->file.name, file, path) &&
                model_read_file(into, path, 1, body_fineness, diag) && into->count > 0) ||
               diag_error(diag, at, "this body's file gives no surface");
    if (box && read_numbers(box, sizes, 6) && sizes[0] != sizes[3] && sizes[1] != sizes[4] &&
        sizes[2] != sizes[5])
        return mesh_add_box(into, vec3_of(sizes), vec3_of(sizes + 3)) || diag_out_of_memory(diag);
    if (cylinder && read_numbers(cylinder, sizes, 3) && sizes[0] > 0 && sizes[1] != sizes[2])
        return add_cylinder(into, sizes) || diag_out_of_memory(diag);
    return diag_error(diag, at,
                      box ? "box is two opposite corners of a volume in mm, as in \"-100,-50,-40,100,50,0\""
                          : "cylinder is a diameter and two different ends in mm, as in \"250,-40,0\"");
}

/* `along` turns a shape's Z into that axis, and `at` then shifts it. */
static bool place_shape(mesh *into, const mesh *shape, const xml_file *xml, const xmlNode *node,
                        bool is_lathe, diagnostics *diag)
{
    const char *along = xml_attribute(node, "along");
    const char *at = xml_attribute(node, "at");
    const int turns = along ? (int)(strcspn(AXIS_LETTERS, along) + 1) % LINEAR_COUNT : 0;
    double shift[LINEAR_COUNT] = {0};
    if (at && !read_numbers(at, shift, LINEAR_COUNT))
        return diag_error(diag, xml_place(xml, node), "at is three numbers, as in \"0,0,100\"");
    if (along && !xml_attribute(node, "cylinder"))
        return diag_error(diag, xml_place(xml, node), "along goes with a cylinder");
    bool sound = true;
    for (size_t i = 0; sound && i < shape->count; i++) {
        vec3 corners[3];
        triangle_corners(&shape->triangles[i], corners);
        for (int k = 0; k < 3; k++) {
            for (int turn = 0; turn < turns; turn++)
                corners[k] = (vec3){corners[k].z, corners[k].x, corners[k].y};
            corners[k] = vec3_add(corners[k], vec3_of(shift));
            if (is_lathe)
                corners[k] = (vec3){corners[k].z, corners[k].y, corners[k].x};
        }
        sound = mesh_add(into, corners[0], corners[1], corners[2]);
    }
    return (sound && mesh_finish(into)) || diag_out_of_memory(diag);
}

/* A body on an axis moves with it: on the work's side of a table's axis, and on the tool's side of any other.
 * Gives -1 for an axis that the chain lacks. */
static int count_links(const kinematic_chain *chain, const char *carrier)
{
    int table = 0;
    while (chain->links[table].axis >= LINEAR_COUNT)
        table++;
    if (span_among(span_of(carrier), "table base"))
        return *carrier == 't' ? 0 : table;
    if (span_among(span_of(carrier), "spindle turret"))
        return chain->count;
    for (int i = 0; i < chain->count; i++)
        if (AXIS_LETTERS[chain->links[i].axis] == *carrier)
            return i + (i >= table);
    return -1;
}

static bool read_body(machine_bodies *self, const machine *mill, const xml_file *xml, const xmlNode *node,
                      diagnostics *diag)
{
    const char *carrier = xml_attribute(node, "on");
    if (self->count == MOST_BODIES)
        return diag_error(diag, xml_place(xml, node), "there are more than %d bodies", MOST_BODIES);
    if (mill->is_grinder)
        return diag_error(diag, xml_place(xml, node), "bodies are for mills and lathes");
    if (!memory_make_room((void **)&self->list, &self->capacity, self->count + 1, sizeof *self->list))
        return diag_out_of_memory(diag);
    machine_body *body = &self->list[self->count++];
    *body = (machine_body){0};
    text_copy_printable(body->name, sizeof body->name, span_of(xml_attribute(node, "name")), SIZE_MAX);
    body->links = count_links(&mill->whole_chain, carrier);
    if (body->links < 0)
        return diag_error(diag, xml_place(xml, node), "this body needs a <link axis=\"%s\">", carrier);
    if (mill->kind == KIND_LATHE && strcmp(carrier, "spindle") == 0)
        return diag_error(diag, xml_place(xml, node),
                          "on a lathe a body is on the turret, or with the headstock on the base");
    for (int i = 0; i < body->links; i++)
        body->slides |= axis_bit(mill->whole_chain.links[i].axis) & LINEAR_AXES;
    self->has_head |= body->slides != 0;
    mesh shape = {0};
    const bool sound = read_shape(&shape, body->file, xml, node, diag) &&
                       place_shape(&body->surface, &shape, xml, node, mill->kind == KIND_LATHE, diag);
    mesh_free(&shape);
    return sound;
}

bool bodies_load(machine_bodies *self, const machine *mill, diagnostics *diag)
{
    for (const xml_file *xml = mill->files.files; xml < mill->files.files + mill->files.count; xml++)
        for (const xmlNode *node = xml_first(xml->root); node; node = xml_next(node))
            if (xml_is(node, "body") && !read_body(self, mill, xml, node, diag))
                return false;
    return true;
}

void bodies_free(machine_bodies *self)
{
    for (size_t i = 0; i < self->count; i++)
        mesh_free(&self->list[i].surface);
    memory_free(self->list);
    *self = (machine_bodies){0};
}
