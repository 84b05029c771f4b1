#include "setup/tools.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"

enum { DESCRIPTION_SIZE = 512, MOST_SIZE = 100000 };

/* Ends the text at the separator and returns what follows, or NULL. */
static char *split(char *text, char separator)
{
    char *found = strchr(text, separator);
    if (!found)
        return NULL;
    *found = '\0';
    return found + 1;
}

bool tool_set_shape(tool *cutter, const char *name, diagnostics *diag, location at)
{
    char known[DESCRIPTION_SIZE] = "";
    for (tool_shape i = 0; i < SHAPE_COUNT; i++) {
        cutter->shape = i;
        if (strcmp(name, shape_name(i)) == 0)
            return true;
        text_list_add(known, sizeof known, span_of(shape_name(i)));
    }
    cutter->shape = SHAPE_TURN;
    for (lathe_form i = LATHE_BORING_BAR; i <= LATHE_THREADING; i++) {
        cutter->form = i;
        if (strcmp(name, lathe_form_name(i)) == 0)
            return true;
        text_list_add(known, sizeof known, span_of(lathe_form_name(i)));
    }
    return diag_error(diag, at, "tool %d: '%s' is not a shape; use one of %s", cutter->number, name, known);
}

static bool read_size(const char *text, float *size)
{
    double value = 0;
    const bool is_sound = text && number_parse(text, &value) && value >= 0.001 && value <= MOST_SIZE;
    *size = is_sound ? (float)value : 0;
    return is_sound;
}

/* As in 20x30/20-45x25/63x40: a diameter, or two for a cone, by a length. */
static bool read_holder(tool *cutter, const char *value)
{
    char text[DESCRIPTION_SIZE];
    size_t count = 0;
    memset(cutter->holder, 0, sizeof cutter->holder);
    if (!value || snprintf(text, sizeof text, "%s", value) >= (int)sizeof text)
        return false;
    for (char *rest = text; rest; count++) {
        char *diameter = rest;
        rest = split(diameter, '/');
        const char *length = split(diameter, strchr(diameter, 'X') ? 'X' : 'x');
        const char *top = split(diameter, '-');
        holder_step *step = &cutter->holder[count % HOLDER_MOST_STEPS];
        if (count == HOLDER_MOST_STEPS || !read_size(diameter, &step->diameter) ||
            !read_size(top ? top : diameter, &step->top_diameter) || !read_size(length, &step->length))
            return false;
    }
    return true;
}

static bool read_hand(tool *cutter, const char *value)
{
    cutter->hand = value && strcmp(value, "left") == 0 ? HAND_LEFT : HAND_RIGHT;
    return cutter->hand == HAND_LEFT || (value && strcmp(value, "right") == 0);
}

#define KEY(name, field)            \
    {                               \
        name, offsetof(tool, field) \
    }

static const struct {
    const char *name;
    size_t offset;
} keys[] = {KEY("d", diameter),
            KEY("corner", corner),
            KEY("top", top),
            KEY("cut", cut),
            KEY("flutes", flutes),
            KEY("helix", helix),
            KEY("stickout", stickout),
            KEY("holder-d", holder_diameter),
            KEY("length", length),
            KEY("length-x", length_x),
            KEY("width", width),
            KEY("point", point),
            KEY("tip", tip),
            KEY("shank-d", shank_diameter),
            KEY("nose", corner),
            KEY("lead", lead),
            KEY("minor", minor),
            KEY("pitch", pitch),
            KEY("height", height),
            KEY("runout", runout),
            KEY("keep-feed", keeps_feed),
            KEY("core", core),
            KEY("modulus", modulus)};

bool tool_get_key(const tool *cutter, const char *key, double *value)
{
    bool is_pointed = cutter->shape == SHAPE_BALL || cutter->shape == SHAPE_DRILL;
    tool sizes = *cutter;
    sizes.corner = cutter->shape == SHAPE_BALL ? cutter->diameter / 2 : cutter->corner;
    *value = is_pointed ? 0 : fmax(cutter->diameter / 2 - cutter->corner, 0);
    for (size_t i = 0; i < COUNT(keys); i++)
        if (strcmp(key, keys[i].name) == 0) {
            memcpy(value, (const char *)&sizes + keys[i].offset, sizeof *value);
            return true;
        }
    return strcmp(key, "flat") == 0;
}

bool tool_set_key(tool *cutter, const char *key, const char *value, diagnostics *diag, location at)
{
    char known[DESCRIPTION_SIZE] = "name, hand, holder";
    if (strcmp(key, "name") == 0)
        return (value && snprintf(cutter->name, TOOL_NAME_SIZE, "%s", value) < TOOL_NAME_SIZE) ||
               diag_error(diag, at, "tool %d: a name has up to %d characters", cutter->number,
                          TOOL_NAME_SIZE - 1);
    if (strcmp(key, "hand") == 0)
        return read_hand(cutter, value) ||
               diag_error(diag, at, "tool %d: hand is right or left", cutter->number);
    if (strcmp(key, "holder") == 0)
        return read_holder(cutter, value) ||
               diag_error(
                   diag, at,
                   "tool %d: holder is up to %d steps from the tool up, each a diameter by a length, as "
                   "in holder=20x30/20-45x25/63x40",
                   cutter->number, HOLDER_MOST_STEPS);
    for (size_t i = 0; i < COUNT(keys); i++) {
        double *size = (void *)((char *)cutter + keys[i].offset);
        int least = size == &cutter->height || size == &cutter->length_x ? -MOST_SIZE : 0;
        if (strcmp(key, keys[i].name) == 0)
            return (value && number_parse(value, size) && *size >= least && *size <= MOST_SIZE) ||
                   diag_error(diag, at, "tool %d: %s needs a number from %d to %d, as in %s=6",
                              cutter->number, key, least, MOST_SIZE, key);
        text_list_add(known, sizeof known, span_of(keys[i].name));
    }
    return diag_error(diag, at, "tool %d: '%s' is not a key; use %s", cutter->number, key, known);
}

bool tools_keep(tool_table *table, const tool *cutter, bool only_names, diagnostics *diag, location at)
{
    if (!only_names && !tool_has_size(cutter))
        return diag_error(diag, at, "tool %d needs its diameter in mm, as in d=6", cutter->number);
    if (cutter->tip > 9 || cutter->tip > floor(cutter->tip))
        return diag_error(diag, at, "tool %d: tip is a direction from 0 to 9", cutter->number);
    if (tools_find(table, cutter->number))
        return diag_error(diag, at, "tool %d is described twice", cutter->number);
    if (table->count == TOOLS_MOST)
        return diag_error(diag, at, "there are more than %d tools", TOOLS_MOST);
    if (cutter->holder[0].length > 0 && cutter->holder_diameter > 0)
        return diag_error(diag, at, "tool %d has both holder and holder-d; give one", cutter->number);
    if (cutter->holder[0].length > 0 && cutter->stickout == 0)
        return diag_error(diag, at, "tool %d needs its stickout, where its holder starts", cutter->number);
    if (cutter->form == LATHE_BLADE && cutter->width == 0)
        return diag_error(diag, at, "tool %d needs the blade's width in mm, as in width=3", cutter->number);
    tool *kept = &table->tools[table->count++];
    *kept = *cutter;
    if (kept->shape == SHAPE_TURN && kept->width > 0)
        kept->form = LATHE_BLADE;
    if (kept->form == LATHE_BORING_BAR && kept->tip == 0)
        kept->tip = 2;
    table->from_user = table->count;
    return true;
}

bool tools_add(tool_table *table, const char *description, diagnostics *diag)
{
    const location nowhere = {0};
    char text[DESCRIPTION_SIZE];
    bool fits = snprintf(text, sizeof text, "%s", description) < (int)sizeof text;
    char *shape = split(text, '=');
    double number = 0;
    if (!fits || !shape || !number_parse(text, &number) || number < 0 || number > TOOL_NUMBER_MOST ||
        number > floor(number))
        return diag_error(diag, nowhere, "'%s' is not a tool; write it like 1=flat,d=6", description);

    tool cutter = {.number = (int)number};
    bool only_names = strncmp(shape, "name=", strlen("name=")) == 0;
    char *rest = only_names ? shape : split(shape, ',');
    if (!only_names && !tool_set_shape(&cutter, shape, diag, nowhere))
        return false;
    while (rest) {
        char *key = rest;
        rest = split(key, ',');
        const char *value = split(key, '=');
        if (!tool_set_key(&cutter, key, value, diag, nowhere))
            return false;
    }
    return tools_keep(table, &cutter, only_names, diag, nowhere);
}

const tool *tools_find(const tool_table *table, int number)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->tools[i].number == number)
            return &table->tools[i];
    return NULL;
}

const tool *tools_find_loaded(const tool_table *table, int number)
{
    return number == LOADED_TOOL && table->from_user + (table->from_user == 0 ? table->count : 0) == 1
               ? &table->tools[0]
               : tools_find(table, number);
}

const tool *tools_find_named(const tool_table *table, span name)
{
    for (size_t i = 0; i < table->from_user; i++)
        if (span_is(name, table->tools[i].name))
            return &table->tools[i];
    return NULL;
}

void tools_learn(tool_table *table, const tool *cutter)
{
    const tool *known = tools_find(table, cutter->number);
    size_t index = known ? (size_t)(known - table->tools) : table->count;
    if (index < TOOLS_MOST && (index >= table->from_user || !tool_has_size(&table->tools[index]))) {
        tool learnt = *cutter;
        if (index < table->from_user)
            memcpy(learnt.name, table->tools[index].name, TOOL_NAME_SIZE);
        table->tools[index] = learnt;
        table->count += !known;
    }
}
