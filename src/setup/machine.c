#include "setup/machine.h"

#include <string.h>

#include "base/number.h"

static bool read_axis(machine *mill, const xml_file *xml, const xmlNode *node, diagnostics *diag)
{
    const char *letter = xml_attribute(node, "name");
    int axis = (int)strcspn(AXIS_LETTERS, letter);
    double unit = axis < LINEAR_COUNT ? 1 : DEGREE;
    travel *range = &mill->travel[axis];
    if (!axis_in(mill->axes, axis)) {
        *range = (travel){-INFINITY, INFINITY};
        mill->may_roll_over |= axis_bit(axis) & ROTARY_AXES;
    }
    mill->axes |= axis_bit(axis);

    travel typed = {range->min / unit, range->max / unit};
    xml_number(node, "min", &typed.min);
    xml_number(node, "max", &typed.max);
    xml_number(node, "speed", &mill->speed[axis]);
    xml_number(node, "acceleration", &mill->acceleration[axis]);
    *range = (travel){typed.min * unit, typed.max * unit};
    const bool has_end = isfinite(typed.min) || isfinite(typed.max);
    bool rolls_over = axis_in(mill->rolls_over, axis);
    xml_switch(node, "rolls-over", &rolls_over);
    mill->rolls_over = rolls_over ? mill->rolls_over | axis_bit(axis) : mill->rolls_over & ~axis_bit(axis);
    if (has_end || xml_attribute(node, "rolls-over"))
        mill->may_roll_over &= ~axis_bit(axis);
    if (rolls_over && (has_end || axis < LINEAR_COUNT))
        return diag_error(diag, xml_place(xml, node),
                          "only an endless rotary axis can roll over, and %s is none", letter);
    return typed.min < typed.max ||
           diag_error(diag, xml_place(xml, node), "axis %s has no travel: min is %g and max is %g", letter,
                      typed.min, typed.max);
}

static bool read_vector(const xml_file *xml, const xmlNode *node, const char *name, vec3 *vector,
                        diagnostics *diag)
{
    const char *text = xml_attribute(node, name);
    double values[LINEAR_COUNT];
    if (text && (!number_parse_list(text, values, LINEAR_COUNT) || vec3_length(vec3_of(values)) > 1e6))
        return diag_error(diag, xml_place(xml, node), "%s is three numbers, as in \"0,0,1\"", name);
    *vector = text ? vec3_of(values) : *vector;
    return true;
}

static bool read_link(machine *mill, const xml_file *xml, const xmlNode *node, diagnostics *diag)
{
    kinematic_chain *chain = &mill->chain;
    int axis = (int)strcspn(AXIS_LETTERS, xml_attribute(node, "axis"));
    double along[LINEAR_COUNT] = {0};
    along[axis % LINEAR_COUNT] = 1;
    chain_link next = {axis, vec3_of(along), {0, 0, 0}};
    if (!read_vector(xml, node, "direction", &next.direction, diag) ||
        !read_vector(xml, node, "through", &next.through, diag))
        return false;
    if (!axis_in(mill->axes, axis))
        return diag_error(diag, xml_place(xml, node), "this link needs an <axis name=\"%c\">",
                          AXIS_LETTERS[axis]);
    if (vec3_length(next.direction) < 1e-6 ||
        (axis < LINEAR_COUNT && vec3_angle(next.direction, vec3_of(along)) > 0))
        return diag_error(diag, xml_place(xml, node),
                          "a rotary link needs a direction other than zero, and X, Y and Z keep their own");
    next.direction = vec3_unit(next.direction);
    chain->links[chain->count++] = next;
    return true;
}

/* NULL where it can be solved. */
static const char *fault_of_chain(const machine *mill)
{
    const kinematic_chain *chain = &mill->chain;
    const chain_link *rotaries[2];
    int count = kinematics_rotaries(chain, rotaries);
    int first = 0;
    while (first < chain->count && chain->links[first].axis >= LINEAR_COUNT)
        first++;
    if (chain->count != __builtin_popcount(mill->axes) || chain->count != LINEAR_COUNT + count)
        return "needs a link for each axis, of which at most two are rotary";
    for (int i = first; i < first + LINEAR_COUNT; i++)
        if (chain->links[i].axis >= LINEAR_COUNT)
            return "needs X, Y and Z next to each other";
    if (count == 2 && (vec3_length(vec3_cross(rotaries[1]->direction, rotaries[0]->direction)) < 1e-3 ||
                       hypot(rotaries[1]->direction.x, rotaries[1]->direction.y) < 1e-3))
        return "cannot tilt the tool: its second rotary axis lies along the first, or along the tool";
    return NULL;
}

/* The nearest file's chain counts, whole. */
static bool read_chain(machine *mill, const settings *set, diagnostics *diag)
{
    for (const xml_file *xml = mill->files.files; xml < mill->files.files + mill->files.count; xml++)
        for (const xmlNode *node = xml_first(xml->root); node; node = xml_next(node)) {
            if (!xml_is(node, "chain"))
                continue;
            for (const xmlNode *part = xml_first(node); part; part = xml_next(part))
                if (!read_link(mill, xml, part, diag))
                    return false;
            const char *fault_found = mill->is_grinder ? NULL : fault_of_chain(mill);
            mill->chain.table_centre = vec3_of(set->table.centre.axis);
            mill->whole_chain = mill->chain;
            mill->chain.count = mill->chain.count > LINEAR_COUNT && !mill->is_grinder ? mill->chain.count : 0;
            return !fault_found || diag_error(diag, xml_place(xml, node), "this chain %s", fault_found);
        }
    return true;
}

bool machine_load(machine *mill, const char *name, settings *set, diagnostics *diag)
{
    *mill = (machine){0};
    if (!extends_chain_load(&mill->files, CATALOG_MACHINES, name, (location){0}, diag))
        return false;
    bool sound = extends_chain_apply_settings(&mill->files, set, LAYER_MACHINE, diag);
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        mill->speed[axis] = set->rapid.speed;
        mill->acceleration[axis] = set->machine.acceleration;
    }
    for (size_t i = mill->files.count; i-- > 0;) {
        const xml_file *xml = &mill->files.files[i];
        for (const xmlNode *node = xml_first(xml->root); node; node = xml_next(node))
            if (xml_is(node, "axis"))
                sound &= read_axis(mill, xml, node, diag);
    }

    location top = xml_place(&mill->files.files[0], mill->files.files[0].root);
    const xml_file *naming = extends_chain_giving(&mill->files, "post");
    if (!naming)
        return diag_error(diag, top, "this machine names no post; give it post=\"…\" or extends=\"…\"");
    mill->post = xml_attribute(naming->root, "post");
    mill->post_named_at = xml_place(naming, naming->root);
    const xml_file *kind = extends_chain_giving(&mill->files, "kind");
    mill->kind = kind && strcmp(xml_attribute(kind->root, "kind"), "lathe") == 0 ? KIND_LATHE : KIND_MILL;
    mill->is_grinder = kind && strcmp(xml_attribute(kind->root, "kind"), "double-disc") == 0;
    axis_set missing = (mill->kind == KIND_LATHE ? plane_axes(PLANE_ZX) : LINEAR_AXES) & ~mill->axes;
    if (missing)
        return diag_error(diag, top, "this machine needs an <axis name=\"%c\">",
                          AXIS_LETTERS[axis_first(missing)]);
    mill->whole_chain = (kinematic_chain){
        {{AXIS_X, {1, 0, 0}, {0, 0, 0}}, {AXIS_Y, {0, 1, 0}, {0, 0, 0}}, {AXIS_Z, {0, 0, 1}, {0, 0, 0}}},
        LINEAR_COUNT,
        {0, 0, 0}};
    mill->chain.table_centre = vec3_of(set->table.centre.axis);
    return sound && read_chain(mill, set, diag) && machine_read_errors(mill, diag);
}

void machine_free(machine *mill)
{
    builder_codes_free(&mill->codes);
    extends_chain_free(&mill->files);
}
