/* Tool libraries in JSON: Fusion's, and FreeCAD's tool bits and their lists. */
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "setup/catalog.h"
#include "setup/tools/library.h"

#define JSMN_STATIC
#define JSMN_STRICT
#define JSMN_PARENT_LINKS
#include <jsmn.h>

enum { NO_VALUE = -1, MOST_SEGMENTS = 64 };

/* Its values are known by their places in `tokens`. */
typedef struct {
    const source *file;
    jsmntok_t *tokens;
    size_t capacity;
    int count;
} document;

static location place_of(const document *json, size_t offset)
{
    location at = {json->file, 1, 0};
    for (size_t i = 0; json->file->text.start && i < offset && i < json->file->text.length; i++)
        at.line += json->file->text.start[i] == '\n';
    return at;
}

/* Free its tokens either way. */
static bool parse(document *json, diagnostics *diag)
{
    jsmn_parser parser;
    jsmn_init(&parser);
    for (json->count = JSMN_ERROR_NOMEM; json->count == JSMN_ERROR_NOMEM;) {
        if (!memory_make_room((void **)&json->tokens, &json->capacity, json->capacity + 1,
                              sizeof *json->tokens))
            return diag_out_of_memory(diag);
        json->count = jsmn_parse(&parser, json->file->text.start, json->file->text.length, json->tokens,
                                 (unsigned)json->capacity);
    }
    return json->count > 0 ||
           diag_error(diag, place_of(json, parser.pos),
                      json->count == JSMN_ERROR_PART ? "this JSON is cut short" : "this is not sound JSON");
}

static span text_of(const document *json, int value)
{
    return value < 0 ? span_of("")
                     : (span){json->file->text.start + json->tokens[value].start,
                              (size_t)(json->tokens[value].end - json->tokens[value].start)};
}

/* The next that lies directly within a list or an object; the first after that itself. */
static int next_within(const document *json, int whole, int value)
{
    while (whole >= 0 && ++value < json->count && json->tokens[value].start < json->tokens[whole].end)
        if (json->tokens[value].parent == whole)
            return value;
    return NO_VALUE;
}

static int member(const document *json, int object, const char *name)
{
    for (int key = object; (key = next_within(json, object, key)) >= 0;)
        if (json->tokens[key].type == JSMN_STRING && json->tokens[key].size == 1 &&
            span_is(text_of(json, key), name))
            return key + 1;
    return NO_VALUE;
}

static span text_at(const document *json, int object, const char *name)
{
    return text_of(json, member(json, object, name));
}

static double number_at(const document *json, int object, const char *name, double otherwise)
{
    double value = 0;
    return number_parse_scientific(text_at(json, object, name), &value) && fabs(value) < 1e9 ? value
                                                                                             : otherwise;
}

static float widest(const holder_step *step)
{
    return fmaxf(step->diameter, step->top_diameter);
}

/* Makes one cylinder of the two neighbours that it adds least to. */
static void join_steps(holder_step *steps, size_t count)
{
    size_t best = 0;
    float least = INFINITY;
    for (size_t i = 0; i + 1 < count; i++) {
        const float diameter = fmaxf(widest(&steps[i]), widest(&steps[i + 1]));
        float added = 0;
        for (const holder_step *step = steps + i; step <= steps + i + 1; step++)
            added += (diameter - (step->diameter + step->top_diameter) / 2) * step->length;
        /* What lies far from the tool matters less. */
        added /= (float)(i + 1);
        best = added < least ? i : best;
        least = fminf(added, least);
    }
    const float diameter = fmaxf(widest(&steps[best]), widest(&steps[best + 1]));
    steps[best + 1] = (holder_step){diameter, diameter, steps[best].length + steps[best + 1].length};
    memmove(steps + best, steps + best + 1, (count - best - 1) * sizeof *steps);
}

static double fusion_unit(const document *json, int object, double otherwise)
{
    const span unit = text_at(json, object, "unit");
    return span_is(unit, "inches") ? MM_PER_INCH : span_is(unit, "millimeters") ? 1 : otherwise;
}

static void read_holder(const document *json, int holder, double tool_unit, tool *cutter)
{
    const int segments = member(json, holder, "segments");
    const double unit = fusion_unit(json, holder, tool_unit);
    holder_step steps[MOST_SEGMENTS] = {0};
    size_t count = 0;
    for (int next = segments; count < MOST_SEGMENTS && (next = next_within(json, segments, next)) >= 0;) {
        steps[count] = (holder_step){(float)(unit * number_at(json, next, "lower-diameter", 0)),
                                     (float)(unit * number_at(json, next, "upper-diameter", 0)),
                                     (float)(unit * number_at(json, next, "height", 0))};
        count += steps[count].length > 0 && steps[count].diameter > 0 &&
                 widest(&steps[count]) + steps[count].length < 1e4F;
    }
    for (; count > HOLDER_MOST_STEPS; count--)
        join_steps(steps, count);
    memcpy(cutter->holder, steps, count * sizeof *steps);
}

static bool read_fusion_tool(tool_library *self, const document *json, int entry)
{
    static const struct {
        const char *name, *key;
    } lengths[] = {{"DC", "d"},         {"RE", "corner"},   {"LCF", "cut"},
                   {"SFDM", "shank-d"}, {"LB", "stickout"}, {"tip-diameter", "tip-d"}};
    const int sizes = member(json, entry, "geometry");
    const span type = text_at(json, entry, "type");
    const double unit = fusion_unit(json, entry, self->units == UNITS_UNSTATED ? 0 : unit_in_mm(self->units));
    tool cutter = library_new_tool(number_at(json, member(json, entry, "post-process"), "number", -1),
                                   text_at(json, entry, "description"));
    tool named = {0};
    if (cutter.number < 0 || tool_forms_shape(self->forms, type, &named) != KIND_NAMED)
        return true;
    if (unit == 0)
        return diag_error(self->diag, place_of(json, (size_t)json->tokens[entry].start),
                          "this tool's unit is neither millimeters nor inches");
    for (size_t i = 0; i < COUNT(lengths); i++)
        tool_offer(&cutter, lengths[i].key, unit * number_at(json, sizes, lengths[i].name, 0));
    const double point = number_at(json, sizes, "SIG", 0);
    const double shoulder = unit * number_at(json, sizes, "shoulder-length", 0);
    if (named.point == 0)
        tool_offer(&cutter, "point", point > 0 ? point : 2 * number_at(json, sizes, "TA", 0));
    tool_offer(&cutter, "flutes", number_at(json, sizes, "NOF", 0));
    tool_offer(&cutter, "pitch",
               text_mentions(type, "tap right") || text_mentions(type, "tap left")
                   ? unit * number_at(json, sizes, "TP", 0)
                   : 0);
    /* A thicker shank starts only above the neck; a T-slot cutter's neck is the thinner one. */
    if (cutter.shank_diameter > cutter.diameter && shoulder > cutter.cut && named.shape != SHAPE_TAPER)
        tool_offer(&cutter, "cut", shoulder);
    if (named.shape == SHAPE_T_SLOT)
        tool_offer(&cutter, "shank-d",
                   unit * number_at(json, sizes, "shoulder-diameter", 0) < cutter.diameter
                       ? unit * number_at(json, sizes, "shoulder-diameter", 0)
                       : 0);
    if (tool_is_drill(&named) || cutter.tip_diameter >= cutter.diameter)
        cutter.tip_diameter = 0;
    if (cutter.stickout > 0)
        read_holder(json, member(json, entry, "holder"), unit, &cutter);
    return library_keep(self, cutter, type);
}

/* As in "6,35 mm", "0.25 \"" or "90 \u00b0". 0 where it is not given, and negative in a unit that is not
 * known. */
static double quantity_at(const document *json, int object, const char *name, bool is_length)
{
    const span text = text_at(json, object, name);
    char plain[NUMBER_TEXT_SIZE];
    size_t length = 0;
    double value = 0;
    for (size_t i = 0;
         i < text.length && length < sizeof plain && (is_length || strchr("0123456789.,", text.start[i]));
         i++)
        if (text.start[i] != '\\')
            plain[length++] = (char)(text.start[i] == ',' ? '.' : text.start[i]);
    if (length > strlen("u00b5m") &&
        memcmp(plain + length - strlen("u00b5m"), "u00b5m", strlen("u00b5m")) == 0)
        return number_parse_length((span){plain, length - strlen("u00b5m")}, 0.001, &value) ? value : -1;
    return length == 0 || number_parse_length((span){plain, length}, 1, &value) ? value : -1;
}

static bool read_bit(tool_library *self, const document *json, double number)
{
    static const struct {
        const char *name, *key;
        bool is_length;
    } sizes[] = {{"Diameter", "d", true},          {"CuttingEdgeHeight", "cut", true},
                 {"BladeThickness", "cut", true},  {"ShankDiameter", "shank-d", true},
                 {"CornerRadius", "corner", true}, {"TorusRadius", "corner", true},
                 {"TipDiameter", "tip-d", true},   {"Flutes", "flutes", false},
                 {"TipAngle", "point", false},     {"CuttingEdgeAngle", "point", false}};
    const int given = member(json, 0, "parameter");
    span shape = text_at(json, 0, member(json, 0, "shape-type") >= 0 ? "shape-type" : "shape");
    tool cutter = library_new_tool(number, text_at(json, 0, "name"));
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const double value = quantity_at(json, given, sizes[i].name, sizes[i].is_length);
        if (value < 0)
            return diag_error(self->diag,
                              place_of(json, (size_t)json->tokens[member(json, given, sizes[i].name)].start),
                              "%s needs a number in mm or inches", sizes[i].name);
        tool_offer(&cutter, sizes[i].key, value);
    }
    if (member(json, given, "FlatRadius") >= 0 && cutter.corner == 0)
        tool_offer(&cutter, "corner", cutter.diameter / 2 - quantity_at(json, given, "FlatRadius", true));
    for (span rest = shape; rest.start;)
        shape = text_split(&rest, "/\\");
    return tool_forms_shape(self->forms, shape, &(tool){0}) != KIND_NAMED ||
           library_keep(self, cutter, shape);
}

/* A bit lies where the list says, or under that name in the folder Bit beside the list's own. */
static bool read_listed_bit(tool_library *self, const document *list, int entry)
{
    const span named = text_at(list, entry, "path");
    span base = named;
    char name[PATH_SIZE];
    char path[PATH_SIZE] = "";
    for (span rest = named; rest.start;)
        base = text_split(&rest, "/\\");
    for (int i = 0; i < 3 && !platform_is_file(path); i++) {
        const span tried = i == 0 ? named : base;
        snprintf(name, sizeof name, "%s%.*s", i == 1 ? "../Bit/" : "", (int)tried.length, tried.start);
        catalog_beside(list->file->name, name, path);
    }
    if (!platform_is_file(path))
        return diag_error(self->diag, place_of(list, (size_t)list->tokens[entry].start),
                          "cannot find the tool bit '%.*s' beside this file or in ../Bit", (int)base.length,
                          base.start);
    source file = {0};
    document bit = {.file = &file};
    const bool sound = diag_load(self->diag, &file, path, LIBRARY_MOST_BYTES) && parse(&bit, self->diag) &&
                       read_bit(self, &bit, number_at(list, entry, "nr", -1));
    memory_free(bit.tokens);
    source_free(&file);
    return sound;
}

static bool read_document(tool_library *self, const document *json)
{
    const int fusion = member(json, 0, "data");
    const int list = fusion >= 0 ? fusion : member(json, 0, "tools");
    bool sound = true;
    if (member(json, 0, "parameter") >= 0)
        return read_bit(self, json, 1);
    for (int entry = list; sound && (entry = next_within(json, list, entry)) >= 0;)
        sound = fusion >= 0 ? read_fusion_tool(self, json, entry) : read_listed_bit(self, json, entry);
    return sound && (list >= 0 || diag_error(self->diag, (location){.file = json->file},
                                             "this JSON is neither Fusion's tool library nor FreeCAD's"));
}

bool library_read_json(tool_library *self, const source *file)
{
    document json = {.file = file};
    const bool sound = parse(&json, self->diag) && read_document(self, &json);
    memory_free(json.tokens);
    return sound;
}
