#include "setup/material.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "setup/catalog.h"

static bool load_table(xml_file *xml, const char *path, diagnostics *diag)
{
    char schema[PATH_SIZE];
    char shipped[PATH_SIZE];
    catalog_shipped("materials/materials.xsd", schema);
    catalog_shipped("materials/table.xml", shipped);
    return xml_load(xml, path ? path : shipped, schema, diag);
}

static double number_of(const xmlNode *node, const char *name)
{
    double value = 0;
    xml_number(node, name, &value);
    return value;
}

static bool read_law(const xml_file *xml, const xmlNode *node, cutting_law *law, diagnostics *diag)
{
    *law = (cutting_law){number_of(node, "ktc"),
                         number_of(node, "kte"),
                         number_of(node, "krc"),
                         number_of(node, "kre"),
                         number_of(node, "kac"),
                         number_of(node, "kae"),
                         0,
                         0};
    if (xml_is(node, "kienzle"))
        *law = (cutting_law){.ktc = number_of(node, "kc"),
                             .krc = number_of(node, "kc") * number_of(node, "radial"),
                             .mc = number_of(node, "mc")};
    if (!xml_is(node, "shear"))
        return true;
    const bool has_ratio = xml_attribute(node, "chip-ratio") && xml_attribute(node, "rake");
    if (has_ratio == (xml_attribute(node, "strain") != NULL))
        return diag_error(diag, xml_place(xml, node), "give the strain, or else the chip-ratio and the rake");
    *law = force_law_of(&(shear_plane){
        number_of(node, "stress"), number_of(node, "yield"),
        has_ratio ? force_shear_strain(number_of(node, "chip-ratio"), number_of(node, "rake") * DEGREE)
                  : number_of(node, "strain"),
        number_of(node, "edge-radius"), number_of(node, "wear"), number_of(node, "friction"),
        number_of(node, "action") * DEGREE});
    return true;
}

/* A name, a file that holds one material, or FILE.xml:NAME. */
static bool load_named(const char *given, cutting_law *law, char source_text[DIAG_MESSAGE_SIZE],
                       diagnostics *diag)
{
    const char *ending = strcasestr(given, ".xml");
    const char *name = !ending ? given : ending[strlen(".xml")] == ':' ? ending + strlen(".xml:") : NULL;
    char path[PATH_SIZE];
    char known[DIAG_MESSAGE_SIZE] = "";
    snprintf(path, sizeof path, "%.*s", (int)(name && ending ? (size_t)(name - 1 - given) : strlen(given)),
             given);
    xml_file xml = {0};
    bool sound = load_table(&xml, ending ? path : NULL, diag);
    const xmlNode *node = sound ? xml_first(xml.root) : NULL;
    for (;
         node && (name ? !text_equal_any_case(name, xml_attribute(node, "name")) : *known || xml_next(node));
         node = xml_next(node))
        text_list_add(known, sizeof known, span_of(xml_attribute(node, "name")));
    if (node) {
        const span text = xml_text(xml_first(node));
        snprintf(source_text, DIAG_MESSAGE_SIZE, "%s: %.*s", xml_attribute(node, "name"), (int)text.length,
                 text.start);
        sound = read_law(&xml, xml_next(xml_first(node)), law, diag);
        law->modulus = 1000 * number_of(node, "modulus");
    } else if (sound) {
        sound = diag_error(diag, (location){0},
                           "'%s' names no one material; give one of %s, or FILE.xml, or FILE.xml:NAME", given,
                           known);
    }
    xml_free(&xml);
    return sound;
}

bool material_load(const job *given, cutting_law *law, char source_text[DIAG_MESSAGE_SIZE], diagnostics *diag)
{
    const struct {
        const char *name;
        double *value;
    } keys[] = {{"material.ktc", &law->ktc}, {"material.kte", &law->kte}, {"material.krc", &law->krc},
                {"material.kre", &law->kre}, {"material.kac", &law->kac}, {"material.kae", &law->kae}};
    *law = (cutting_law){0};
    snprintf(source_text, DIAG_MESSAGE_SIZE, "the coefficients that were given");
    if (*given->material && !load_named(given->material, law, source_text, diag))
        return false;
    for (size_t i = 0; i < COUNT(keys); i++) {
        if (!settings_is_given(&given->set, keys[i].name))
            continue;
        if (law->mc > 0)
            return diag_error(
                diag, (location){0},
                "the material '%s' follows Kienzle's law, which has no %s; give one or the other",
                given->material, keys[i].name);
        settings_number(&given->set, keys[i].name, keys[i].value);
    }
    if (law->modulus == 0 || settings_is_given(&given->set, "work.modulus"))
        law->modulus = 1000 * given->set.work.modulus;
    return law->ktc > 0 || diag_error(diag, (location){0},
                                      "forces need the material: give --material, with a name from `tram "
                                      "list materials`, or --set material.ktc=… and the rest");
}

void material_list(void (*visit)(void *context, const char *name, span source_text), void *context,
                   diagnostics *diag)
{
    xml_file xml = {0};
    for (const xmlNode *node = load_table(&xml, NULL, diag) ? xml_first(xml.root) : NULL; node;
         node = xml_next(node))
        visit(context, xml_attribute(node, "name"), xml_text(xml_first(node)));
    xml_free(&xml);
}
