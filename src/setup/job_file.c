/* A job from its XML file. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "setup/catalog.h"
#include "setup/material.h"

static bool read_tool(job *self, const xml_file *xml, const xmlNode *node, diagnostics *diag)
{
    const location at = xml_place(xml, node);
    double number = 0;
    xml_number(node, "number", &number);
    if (number > TOOL_NUMBER_MOST)
        return diag_error(diag, at, "a tool's number is at most %d", TOOL_NUMBER_MOST);
    tool cutter = {.number = (int)number, .source = SOURCE_JOB};
    bool sound = true;
    for (const xmlAttr *next = node->properties; next; next = next->next) {
        const char *key = (const char *)next->name;
        if (strcmp(key, "number") != 0)
            sound &= tool_set_key(&cutter, span_of(key), span_of(xml_attribute(node, key)), diag, at);
    }
    if (!xml_attribute(node, "shape") && cutter.diameter > 0)
        return diag_error(diag, at, "tool %d needs its shape, as in shape=\"flat\"", cutter.number);
    return sound && tools_keep(&self->tools, &cutter, diag, at);
}

/* Those of the part and the stock are settings. Each fixture has its own. */
static bool read_place(job *self, const xml_file *xml, const xmlNode *node, const char *role,
                       diagnostics *diag)
{
    static const char *const keys[] = {"units", "turn", "move"};
    const bool is_fixture = xml_is(node, "fixture");
    settings own = {.fixture.units = MESH_UNSTATED};
    bool sound = true;
    for (size_t i = 0; i < COUNT(keys); i++) {
        const char *value = xml_attribute(node, keys[i]);
        char name[USER_NAME_SIZE];
        snprintf(name, sizeof name, "%s.%s", role, keys[i]);
        sound &= !value || settings_set(is_fixture ? &own : &self->set, name, value, LAYER_JOB, diag,
                                        xml_place(xml, node));
    }
    if (is_fixture)
        self->fixture_places[self->fixture_count - 1] = own.fixture;
    return sound;
}

static bool read_shape(job *self, const xml_file *xml, const xmlNode *node, diagnostics *diag)
{
    static const char *const forms[] = {"file", "box", "cylinder", "part"};
    char given[PATH_SIZE];
    bool fits = false;
    size_t count = 0;
    for (size_t i = 0; i < COUNT(forms); i++) {
        const char *value = xml_attribute(node, forms[i]);
        count += value != NULL;
        if (value)
            fits = i == 0 ? catalog_beside(self->file, value, given)
                          : snprintf(given, sizeof given, "%s:%s", forms[i], value) < PATH_SIZE;
    }
    if (count != 1)
        return diag_error(diag, xml_place(xml, node), "a %s has one of box, cylinder%s and file",
                          (const char *)node->name, xml_is(node, "stock") ? ", part" : "");
    return job_add_file(self, (const char *)node->name, fits ? given : "", diag) &&
           read_place(self, xml, node, (const char *)node->name, diag);
}

static bool read_material(job *self, const xmlNode *node, diagnostics *diag)
{
    const char *name = xml_attribute(node, "name");
    char path[PATH_SIZE];
    return job_add_file(self, "material",
                        strchr(name, '.') && catalog_beside(self->file, name, path) ? path : name, diag);
}

/* What the flags have given. */
typedef struct {
    bool part, trials, library, stock, material;
} flagged;

static bool read_element(job *self, const xml_file *xml, const xmlNode *node, flagged has, diagnostics *diag)
{
    const location at = xml_place(xml, node);
    if (xml_is(node, "tool"))
        return read_tool(self, xml, node, diag);
    if (xml_is(node, "set"))
        return settings_set(&self->set, xml_attribute(node, "name"), xml_attribute(node, "value"), LAYER_JOB,
                            diag, at);
    if (xml_is(node, "var"))
        return job_add_variable(self, span_of(xml_attribute(node, "name")), xml_attribute(node, "value"),
                                false, diag, at);
    if (xml_is(node, "material") && !has.material)
        return read_material(self, node, diag);
    if (xml_is(node, "correct"))
        return job_add_corrections(self, xml_attribute(node, "pass"), diag, at);
    const bool is_wanted = xml_is(node, "fixture") || (xml_is(node, "trials") && !has.trials) ||
                           (xml_is(node, "tools") && !has.library) || (xml_is(node, "part") && !has.part) ||
                           (xml_is(node, "stock") && !has.stock);
    return !is_wanted || read_shape(self, xml, node, diag);
}

static const xmlNode *choose_setup(job *self, const xml_file *xml, const char *program)
{
    const size_t wanted = self->setup.number;
    const xmlNode *chosen = NULL;
    char path[PATH_SIZE];
    for (const xmlNode *node = xml_first(xml->root); node; node = xml_next(node)) {
        if (!xml_is(node, "setup") || !catalog_beside(self->file, xml_attribute(node, "program"), path))
            continue;
        if (++self->setup.count == wanted || (wanted == 0 && program && platform_same_file(program, path))) {
            chosen = node;
            self->setup.number = self->setup.count;
            memcpy(self->setup.program, path, sizeof path);
        }
    }
    const char *machine = chosen ? xml_attribute(chosen, "machine") : NULL;
    if (machine && !(strchr(machine, '.') && catalog_beside(self->file, machine, self->setup.machine)))
        snprintf(self->setup.machine, PATH_SIZE, "%s", machine);
    return chosen;
}

/* Whether a set-up has its own part, stock or library; or its own tool or variable of that number or name. */
static bool is_replaced(const xmlNode *node, const xmlNode *setup)
{
    const char *key = xml_is(node, "tool") ? "number" : xml_is(node, "var") ? "name" : NULL;
    for (const xmlNode *own = setup ? xml_first(setup) : NULL; own; own = xml_next(own))
        if (xml_is(own, (const char *)node->name) && !xml_is(own, "fixture") && !xml_is(own, "set") &&
            (!key || strcmp(xml_attribute(own, key), xml_attribute(node, key)) == 0) &&
            !(xml_is(own, "tool") && !xml_attribute(own, "shape")))
            return true;
    return false;
}

bool job_load(job *self, const char *program, diagnostics *diag)
{
    if (!*self->file)
        return true;
    const flagged has = {*self->part, *self->trials, *self->library, *self->stock, material_is_given(self)};
    char schema[PATH_SIZE];
    xml_file xml = {0};
    catalog_shipped("job.xsd", schema);
    const bool is_loaded = xml_load(&xml, self->file, schema, diag);
    const xmlNode *setup = is_loaded ? choose_setup(self, &xml, program) : NULL;
    bool sound = is_loaded;
    for (const xmlNode *node = is_loaded ? xml_first(xml.root) : NULL; node; node = xml_next(node))
        if (!is_replaced(node, setup) && !(self->setup.number > 1 && xml_is(node, "stock")))
            sound &= read_element(self, &xml, node, has, diag);
    for (const xmlNode *node = setup ? xml_first(setup) : NULL; node; node = xml_next(node))
        sound &= read_element(self, &xml, node, has, diag);
    sound = sound && (!setup || read_place(self, &xml, setup, "part", diag));
    self->setup.inherits_stock = self->setup.number > 1 && !*self->stock;
    xml_free(&xml);
    return sound;
}
