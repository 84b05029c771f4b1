#include "setup/catalog.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/suggestion.h"

static const struct {
    const char *noun, *folder;
} kinds[] = {[CATALOG_MACHINES] = {"machine", "machines"},
             [CATALOG_POSTS] = {"post", "postprocessors"},
             [CATALOG_MACROS] = {"macro", "postprocessors/macros"}};

static const char extension[] = ".xml";

static bool join(char path[PATH_SIZE], span folder, const char *middle, const char *name, const char *ending)
{
    return snprintf(path, PATH_SIZE, "%.*s%s%s%s", (int)folder.length, folder.start, middle, name, ending) <
           PATH_SIZE;
}

static span folder_of(const char *path)
{
    return (span){path, (size_t)(platform_base_name(path) - path)};
}

/* The shipped files lie near the program, installed or in its checkout, or where it was built to
 * find them. */
static void shipped_folder(catalog_kind kind, char folder[PATH_SIZE])
{
    static const char *const near_program[] = {"../share/tram/", "../", "../../"};
    char program[PATH_SIZE];
    char schema[PATH_SIZE];
    bool located = platform_program_path(program);
    for (size_t i = 0; located && i < COUNT(near_program); i++)
        if (join(folder, folder_of(program), near_program[i], kinds[kind].folder, "/") &&
            join(schema, span_of(folder), "", kinds[kind].noun, ".xsd") && platform_is_file(schema))
            return;
    join(folder, span_of(TRAM_DATA_FOLDER), "/", kinds[kind].folder, "/");
}

void catalog_shipped(const char *name, char path[PATH_SIZE])
{
    char folder[PATH_SIZE];
    shipped_folder(CATALOG_MACHINES, folder);
    join(path, span_of(folder), "", name, "");
}

bool catalog_beside(const char *naming, const char *name, char path[PATH_SIZE])
{
    return join(path, platform_is_absolute(name) ? span_of("") : folder_of(naming), "", name, "");
}

/* Takes the next folder of TRAM_PATH; `rest` starts as the whole variable. */
static bool next_user_folder(const char **rest, catalog_kind kind, char folder[PATH_SIZE])
{
    if (!*rest)
        return false;
    *rest += strspn(*rest, PATH_LIST_SEPARATOR);
    span entry = {*rest, strcspn(*rest, PATH_LIST_SEPARATOR)};
    *rest += entry.length;
    return entry.length > 0 && join(folder, entry, "/", kinds[kind].folder, "/");
}

static size_t stem_length(const char *name)
{
    size_t length = strlen(name);
    size_t ending = sizeof extension - 1;
    return length > ending && text_equal_any_case(name + length - ending, extension) ? length - ending
                                                                                     : length;
}

/* A file never finds itself, so a user's fanuc.xml can extend the shipped one. */
static bool offers(char path[PATH_SIZE], span folder, const char *name, const extends_chain *family,
                   location asker)
{
    return join(path, folder, "", name, extension) && platform_is_file(path) &&
           !extends_chain_includes(family, path) &&
           !(asker.file && platform_same_file(asker.file->name, path));
}

static bool find(char path[PATH_SIZE], catalog_kind kind, const char *name, const extends_chain *family,
                 location asker)
{
    span beside = asker.file && !platform_is_absolute(name) ? folder_of(asker.file->name) : span_of("");
    if (platform_base_name(name) != name || name[stem_length(name)] != '\0')
        return join(path, beside, "", name, "") && platform_is_file(path);
    if (asker.file && offers(path, beside, name, family, asker))
        return true;
    char folder[PATH_SIZE];
    for (const char *rest = getenv("TRAM_PATH"); next_user_folder(&rest, kind, folder);)
        if (offers(path, span_of(folder), name, family, asker))
            return true;
    shipped_folder(kind, folder);
    return offers(path, span_of(folder), name, family, asker);
}

bool catalog_has(catalog_kind kind, const char *name, location named_at)
{
    static const extends_chain nobody;
    return find((char[PATH_SIZE]){0}, kind, name, &nobody, named_at);
}

static void add_to_list(void *list, const char *name)
{
    text_list_add(list, DIAG_MESSAGE_SIZE, span_of(name));
}

static bool report_missing(catalog_kind kind, const char *name, location at, diagnostics *diag)
{
    char known[DIAG_MESSAGE_SIZE] = "";
    suggestion nearest = {.typed = name};
    catalog_list(kind, add_to_list, known);
    catalog_list(kind, suggestion_offer, &nearest);
    return diag_error(diag, at, "cannot find the %s '%s'%s; give the path of an .xml file, or one of: %s",
                      kinds[kind].noun, name, nearest.hint, known);
}

bool extends_chain_load(extends_chain *family, catalog_kind kind, const char *name, location named_at,
                        diagnostics *diag)
{
    char folder[PATH_SIZE];
    char schema[PATH_SIZE];
    shipped_folder(kind, folder);
    join(schema, span_of(folder), "", kinds[kind].noun, ".xsd");
    const char *base = platform_base_name(name);
    family->count = 0;
    snprintf(family->name, sizeof family->name, "%.*s", (int)stem_length(base), base);

    while (name) {
        char path[PATH_SIZE];
        if (!find(path, kind, name, family, named_at))
            return report_missing(kind, name, named_at, diag);
        if (extends_chain_includes(family, path))
            return diag_error(diag, named_at, "extends goes round in a circle, back to '%s'", name);
        if (family->count == EXTENDS_MOST)
            return diag_error(diag, named_at, "extends goes more than %d files deep", EXTENDS_MOST);
        xml_file *xml = &family->files[family->count++];
        if (!xml_load(xml, path, schema, diag))
            return false;
        name = xml_attribute(xml->root, "extends");
        named_at = xml_place(xml, xml->root);
    }
    return true;
}

void extends_chain_free(extends_chain *family)
{
    while (family->count > 0)
        xml_free(&family->files[--family->count]);
}

const xml_file *extends_chain_giving(const extends_chain *family, const char *attribute)
{
    for (size_t i = 0; i < family->count; i++)
        if (xml_attribute(family->files[i].root, attribute))
            return &family->files[i];
    return NULL;
}

span extends_chain_description(const extends_chain *family)
{
    for (size_t i = 0; i < family->count; i++)
        for (const xmlNode *node = xml_first(family->files[i].root); node; node = xml_next(node))
            if (xml_is(node, "description"))
                return xml_text(node);
    return span_of("");
}

bool extends_chain_apply_settings(const extends_chain *family, settings *set, setting_layer layer,
                                  diagnostics *diag)
{
    bool sound = true;
    for (size_t i = family->count; i-- > 0;) {
        const xml_file *xml = &family->files[i];
        for (const xmlNode *node = xml_first(xml->root); node; node = xml_next(node))
            if (xml_is(node, "set"))
                sound &= settings_set(set, xml_attribute(node, "name"), xml_attribute(node, "value"), layer,
                                      diag, xml_place(xml, node));
    }
    return sound;
}

bool extends_chain_includes(const extends_chain *family, const char *path)
{
    for (size_t i = 0; i < family->count; i++)
        if (family->files[i].file.name && platform_same_file(family->files[i].file.name, path))
            return true;
    return false;
}

typedef struct {
    catalog_kind kind;
    const char *folder;
    void (*visit)(void *context, const char *name);
    void *context;
} listing;

/* Passes over a file that one of the same name in an earlier folder hides. */
static void visit_file(void *context, const char *file)
{
    static const extends_chain nobody;
    const listing *list = context;
    char name[CATALOG_NAME_SIZE];
    char here[PATH_SIZE];
    char found[PATH_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)stem_length(file), file);
    if (file[stem_length(file)] != '\0' && join(here, span_of(list->folder), "", file, "") &&
        find(found, list->kind, name, &nobody, (location){0}) && strcmp(here, found) == 0)
        list->visit(list->context, name);
}

void catalog_list(catalog_kind kind, void (*visit)(void *context, const char *name), void *context)
{
    char folder[PATH_SIZE];
    listing list = {kind, folder, visit, context};
    for (const char *rest = getenv("TRAM_PATH"); next_user_folder(&rest, kind, folder);)
        platform_list_folder(folder, visit_file, &list);
    shipped_folder(kind, folder);
    platform_list_folder(folder, visit_file, &list);
}
