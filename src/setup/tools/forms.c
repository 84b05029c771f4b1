#include "setup/tools/forms.h"

#include <string.h>

#include "base/number.h"
#include "setup/catalog.h"
#include "setup/tools/pattern.h"

/* In mm. */
static const double least_diameter = 0.02;
static const double most_diameter = 700;
/* A V cutter that is named by less is named by its tip. */
static const double least_cone = 1.5;
/* Names in mm are common in inch programs, so above this a number without a unit is in doubt. */
static const double most_bare_inches = 2;

static bool check_pattern(const xml_file *xml, const xmlNode *node, diagnostics *diag)
{
    span rest = span_of(xml_attribute(node, "pattern"));
    for (text_split(&rest, "{"); rest.start; text_split(&rest, "{")) {
        span field = text_split(&rest, "}");
        const span key = text_split(&field, ":");
        if (!rest.start || (key.length > 0 && !span_is(key, "number") && !tool_give(&(tool){0}, key, 1)))
            return diag_error(diag, xml_place(xml, node),
                              "a field is {number}, {} or a tool's key, as in {d}; not '%.*s'",
                              (int)key.length, key.start);
    }
    return true;
}

static bool load_file(tool_forms *self, const char *path, diagnostics *diag)
{
    char schema[PATH_SIZE];
    xml_file *xml = &self->files[self->count++];
    catalog_shipped("tools/tool-comments.xsd", schema);
    bool sound = xml_load(xml, path, schema, diag);
    for (const xmlNode *node = sound ? xml_first(xml->root) : NULL; node; node = xml_next(node))
        sound &= !xml_attribute(node, "pattern") || check_pattern(xml, node, diag);
    return sound;
}

bool tool_forms_load(tool_forms *self, const char *own_path, diagnostics *diag)
{
    char shipped[PATH_SIZE];
    catalog_shipped("tools/tool-comments.xml", shipped);
    return (!*own_path || load_file(self, own_path, diag)) && load_file(self, shipped, diag);
}

void tool_forms_free(tool_forms *self)
{
    for (size_t i = 0; i < self->count; i++)
        xml_free(&self->files[i]);
}

/* The next element of a name, through both files; the first after NULL. */
static const xmlNode *next_named(const tool_forms *self, const xmlNode *node, const char *name)
{
    size_t file = node && node->parent != self->files[0].root;
    node = node ? xml_next(node) : xml_first(self->files[0].root);
    while (node ? !xml_is(node, name) : ++file < self->count)
        node = node ? xml_next(node) : xml_first(self->files[file].root);
    return node;
}

static double size_in_gauge(const void *context, span name, span word)
{
    double size = 0;
    for (const xmlNode *node = NULL; size == 0 && (node = next_named(context, node, "gauge"));)
        for (span rest = span_trim(span_of(xml_attribute(node, "sizes")));
             rest.length > 0 && span_is(name, xml_attribute(node, "name"));) {
            span entry = text_next_word(&rest);
            const span label = text_split(&entry, "=");
            span typed = word;
            if (entry.start && label.length == word.length && text_take_prefix(&typed, label))
                number_parse_scientific(entry, &size);
        }
    return size;
}

/* Spells it in ASCII, as far as it can be and fits. */
static span copy_plain(span text, char copy[TOOL_REMARK_SIZE])
{
    size_t length = 0;
    while (text.length > 0) {
        span typed = text;
        const uint32_t letter = text_next(&text);
        typed.length -= text.length;
        typed = letter >= 0x80 && text_in_ascii(letter) ? span_of(text_in_ascii(letter)) : typed;
        if (length + typed.length > TOOL_REMARK_SIZE)
            break;
        memcpy(copy + length, typed.start, typed.length);
        length += typed.length;
    }
    return (span){copy, length};
}

static bool fits(const tool_forms *self, const xmlNode *node, span text, pattern_match *found)
{
    *found = (pattern_match){.gauge = size_in_gauge, .context = self};
    if (xml_attribute(node, "pattern"))
        return pattern_find(span_of(xml_attribute(node, "pattern")), text, found);
    for (span rest = span_of(xml_attribute(node, "words") ? xml_attribute(node, "words") : ""); rest.start;) {
        const span word = span_trim(text_split(&rest, ","));
        if (word.length > 0 && pattern_find(word, text, found))
            return true;
    }
    return false;
}

static const xmlNode *first_fit(const tool_forms *self, const char *name, span text, pattern_match *found)
{
    const xmlNode *node = next_named(self, NULL, name);
    while (node && !fits(self, node, text, found))
        node = next_named(self, node, name);
    return node;
}

static tool_naming take_shape(const xmlNode *node, tool *cutter)
{
    double point = 0;
    if (!node || !xml_attribute(node, "shape"))
        return KIND_UNNAMED;
    if (!tool_take_shape(cutter, span_of(xml_attribute(node, "shape"))))
        return KIND_UNSUPPORTED;
    xml_number(node, "point", &point);
    cutter->point = cutter->point > 0 ? cutter->point : point;
    return KIND_NAMED;
}

static void shape_by_corner(tool *cutter)
{
    const bool is_round = 2 * cutter->corner > 0.995 * cutter->diameter;
    if (cutter->shape <= SHAPE_BULL && cutter->corner > 0 && 2 * cutter->corner < 1.005 * cutter->diameter)
        tool_give_shape(cutter, is_round ? SHAPE_BALL : SHAPE_BULL, LATHE_INSERT);
    if (cutter->shape == SHAPE_BALL || tool_is_pointed(cutter))
        cutter->corner = 0;
    else if (cutter->shape == SHAPE_TAPER && is_round)
        cutter->corner = cutter->diameter / 2;
    if (!tool_is_pointed(cutter) && cutter->shape != SHAPE_TAPER && cutter->shape != SHAPE_TURN)
        cutter->point = cutter->tip_diameter = 0;
}

tool_naming tool_forms_shape(const tool_forms *self, span text, tool *cutter)
{
    char copy[TOOL_REMARK_SIZE];
    const tool_naming naming =
        take_shape(first_fit(self, "kind", copy_plain(text, copy), &(pattern_match){0}), cutter);
    shape_by_corner(cutter);
    return naming;
}

bool tool_forms_is_likely(const tool *cutter)
{
    if (cutter->shape == SHAPE_TURN)
        return cutter->corner > 0 && cutter->tip >= 1 && cutter->tip <= 9 &&
               cutter->tip == floor(cutter->tip);
    return cutter->diameter >= least_diameter && cutter->diameter <= most_diameter && cutter->point <= 180 &&
           2 * cutter->corner <= cutter->diameter && cutter->tip_diameter < cutter->diameter;
}

/* Keeps what the tool has already. Gives the diameter if it stood without a unit. */
static double take_fields(const pattern_match *match, double unit, tool_remark *found)
{
    double bare = 0;
    for (const pattern_field *field = match->fields; field < match->fields + match->count; field++) {
        tool more = {.source = SOURCE_COMMENT};
        if (span_is(field->key, "number"))
            found->number = field->value;
        bare = span_is(field->key, "d") && field->unit == 0 ? field->value : bare;
        tool_give(&more, field->key,
                  field->value * (!tool_key_is_length(field->key) ? 1
                                  : field->unit > 0               ? field->unit
                                                                  : unit));
        tool_overlay(&more, &found->sizes);
        found->sizes = more;
    }
    return bare;
}

static void blank_out(char *text, const pattern_match *match)
{
    memset(text + (match->start - text), ' ', (size_t)(match->end - match->start));
}

static span without_opening(span text)
{
    while (text.length > 0 && strchr(" \t_-=:|(*;,", *text.start))
        text = (span){text.start + 1, text.length - 1};
    return span_trim(text);
}

/* Takes every fit of one kind of element out of a text. */
static void blank_all(const tool_forms *self, const char *name, char *copy, span text)
{
    pattern_match match;
    for (const xmlNode *node = NULL; (node = next_named(self, node, name));)
        for (size_t left = text.length; left > 0 && fits(self, node, text, &match) && match.end > match.start;
             left--)
            blank_out(copy, &match);
}

/* Single letters aside. */
static bool has_only_tool_words(const tool_forms *self, char *copy, span text)
{
    blank_all(self, "kind", copy, text);
    blank_all(self, "plain", copy, text);
    for (size_t i = 0; i + 1 < text.length; i++)
        if (text_is_letter(text.start[i]) && text_is_letter(text.start[i + 1]))
            return false;
    return true;
}

static void take_details(const tool_forms *self, span text, const char *shape, double unit,
                         tool_remark *found)
{
    pattern_match match;
    for (const xmlNode *node = NULL; (node = next_named(self, node, "detail"));) {
        const char *shapes = xml_attribute(node, "shapes");
        if ((!shapes || span_among(span_of(shape), shapes)) && fits(self, node, text, &match))
            take_fields(&match, unit, found);
    }
}

/* A fixed form is sought in the whole comment, and a name in what is left of it without other sizes. */
static bool read_sizes(const tool_forms *self, span whole, double unit, tool_remark *found)
{
    char copy[TOOL_REMARK_SIZE];
    pattern_match match;
    tool named = {0};
    span name = copy_plain(whole, copy);
    blank_all(self, "ignore", copy, name);
    name = without_opening(name);
    const xmlNode *kind = first_fit(self, "kind", name, &match);
    const xmlNode *form = NULL;
    do {
        found->is_fixed = false;
        if (!(form = next_named(self, form, "form")))
            return false;
        xml_switch(form, "fixed", &found->is_fixed);
    } while (!(found->is_fixed ? fits(self, form, whole, &match)
                               : (kind || xml_attribute(form, "shape")) && fits(self, form, name, &match)));
    kind = xml_attribute(form, "shape") && !kind ? form : kind;
    const double bare = take_fields(&match, unit, found);
    if (!found->is_fixed && first_fit(self, "operation", name, &match))
        return false;
    found->is_foreign = take_shape(kind, &named) == KIND_UNSUPPORTED;
    take_details(self, whole, kind ? shape_name(named.shape) : "none", unit, found);
    take_shape(kind, &found->sizes);
    shape_by_corner(&found->sizes);
    if (found->sizes.shape == SHAPE_V && found->sizes.diameter > 0 && found->sizes.diameter < least_cone)
        tool_give_shape(&found->sizes, SHAPE_TAPER, LATHE_INSERT);
    found->is_foreign |= tool_has_size(&found->sizes) && !tool_forms_is_likely(&found->sizes);
    found->is_plain = has_only_tool_words(self, copy, name);
    return found->is_fixed || unit == 1 || bare <= most_bare_inches || found->sizes.shape == SHAPE_FACE;
}

bool tool_forms_read(const tool_forms *self, span text, double unit, tool_remark *found)
{
    char copy[TOOL_REMARK_SIZE];
    pattern_match match;
    const tool nothing = {.source = SOURCE_COMMENT};
    *found = (tool_remark){.number = -1, .sizes = nothing};
    text = without_opening(copy_plain(text, copy));
    if (first_fit(self, "skip", text, &match))
        return false;
    found->is_change = first_fit(self, "change", text, &match) != NULL;
    if (found->is_change || first_fit(self, "number", text, &match)) {
        take_fields(&match, unit, found);
        blank_out(copy, &match);
    }
    if (read_sizes(self, without_opening(text), unit, found))
        return true;
    *found = (tool_remark){.number = found->number, .is_change = found->is_change, .sizes = nothing};
    return found->is_change;
}
