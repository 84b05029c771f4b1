#include "setup/settings.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/suggestion.h"
#include "setup/setting_table.h"

static const setting *find(const char *name)
{
    for (size_t i = 0; i < setting_count; i++)
        if (strcmp(setting_table[i].name, name) == 0)
            return &setting_table[i];
    return NULL;
}

static bool store_choice(const setting *row, void *field, const char *value)
{
    for (int i = 0; row->choices[i]; i++)
        if (text_equal_any_case(row->choices[i], value)) {
            memcpy(field, &i, sizeof i);
            return true;
        }
    return false;
}

static bool store_number(const setting *row, void *field, const char *value)
{
    double number = 0;
    if (!number_parse(value, &number) || number < row->least || number > row->most)
        return false;
    if (row->type != A_COUNT)
        *(double *)field = number;
    else
        *(int *)field = (int)number;
    return row->type != A_COUNT || number - floor(number) <= 0;
}

bool settings_read_angle(const char *text, double *angle)
{
    static const struct {
        const char *name;
        double size;
    } units[] = {{"deg", DEGREE}, {"arcmin", DEGREE / 60}, {"arcsec", DEGREE / 3600},
                 {"rad", 1},      {"mm/m", 0.001},         {"", 0}};
    char digits[SETTING_TEXT_SIZE];
    size_t length = strspn(text, " +-.0123456789");
    double number = 0;
    snprintf(digits, sizeof digits, "%.*s", (int)length, text);
    for (size_t i = 0; i < COUNT(units) && number_parse(digits, &number); i++)
        if (span_is(span_trim(span_of(text + length)), units[i].name)) {
            *angle = strchr(units[i].name, '/') ? atan(number * units[i].size) : number * units[i].size;
            return number == 0 || units[i].size > 0;
        }
    return false;
}

static bool store(settings *set, const setting *row, const char *value)
{
    void *field = (char *)set + row->offset;
    switch (row->type) {
    case A_SWITCH:
        *(bool *)field = text_equal_any_case(value, "on");
        return *(bool *)field || text_equal_any_case(value, "off");
    case A_CHOICE:
        return store_choice(row, field, value);
    case A_FREE:
        *(double *)field = NAN;
        return text_equal_any_case(value, "auto") || store_number(row, field, value);
    case A_COUNT:
    case A_NUMBER:
        return store_number(row, field, value);
    case AN_ANGLE:
        /* The bounds are in degrees. */
        return settings_read_angle(value, field) && *(double *)field >= row->least * DEGREE &&
               *(double *)field <= row->most * DEGREE;
    case A_POINT:
        ((origin *)field)->given = *value != '\0';
        return !*value || number_parse_lengths(value, 1, ((origin *)field)->axis, LINEAR_COUNT);
    case A_TURN:
        ((origin *)field)->given = *value != '\0';
        return !*value || number_parse_list(value, ((origin *)field)->axis, LINEAR_COUNT);
    case A_TEXT:
        return snprintf(field, SETTING_TEXT_SIZE, "%s", value) < SETTING_TEXT_SIZE;
    }
    return false;
}

static void add_bound(char *takes, const char *before, double bound)
{
    char digits[NUMBER_TEXT_SIZE];
    number_spell(digits, bound, &(number_style){.decimals = 6, .least_digits = 1});
    size_t used = strlen(takes);
    snprintf(takes + used, SETTING_TEXT_SIZE - used, "%s%s", before, digits);
}

bool settings_describe(size_t index, setting_help *help)
{
    static const char *const kinds[] = {
        [A_SWITCH] = "on, off",           [A_CHOICE] = "",
        [A_COUNT] = "a whole number",     [A_NUMBER] = "a number",
        [A_FREE] = "auto, or a number",   [AN_ANGLE] = "an angle in deg, arcmin, arcsec, rad or mm/m",
        [A_POINT] = "x,y,z in mm",        [A_TURN] = "a,b,c in degrees",
        [A_TEXT] = "up to 255 characters"};
    if (index >= setting_count)
        return false;
    const setting *row = &setting_table[index];
    *help = (setting_help){.name = row->name, .initial = row->initial, .meaning = row->meaning};
    text_list_add(help->takes, sizeof help->takes, span_of(kinds[row->type]));
    for (size_t i = 0; row->choices[i]; i++)
        text_list_add(help->takes, sizeof help->takes, span_of(row->choices[i]));
    if (row->type == A_COUNT || row->type == A_NUMBER || row->type == A_FREE || row->type == AN_ANGLE) {
        add_bound(help->takes, " from ", row->least);
        add_bound(help->takes, row->type == AN_ANGLE ? "deg to " : " to ", row->most);
        if (row->type == AN_ANGLE)
            strncat(help->takes, "deg", sizeof help->takes - strlen(help->takes) - 1);
    }
    return true;
}

void settings_init(settings *set)
{
    *set = (settings){0};
    for (size_t i = 0; i < setting_count; i++)
        store(set, &setting_table[i], setting_table[i].initial);
}

static size_t find_user(const settings *set, const char *name)
{
    size_t index = 0;
    while (index < set->user_count && strcmp(set->user[index].name, name) != 0)
        index++;
    return index;
}

static bool set_user(settings *set, const char *name, const char *value, setting_layer layer,
                     diagnostics *diag, location at)
{
    user_setting next = {.layer = layer};
    size_t index = find_user(set, name);
    if (index == USER_SETTINGS_MOST || snprintf(next.name, sizeof next.name, "%s", name) >= USER_NAME_SIZE)
        return diag_error(diag, at, "there may be %d settings of your own, with names of up to %d characters",
                          USER_SETTINGS_MOST, USER_NAME_SIZE - 1);
    if (!number_parse(value, &next.value))
        return diag_error(diag, at, "%s cannot be '%s'; it takes a number, with no unit", name, value);
    if (layer >= set->user[index].layer)
        set->user[index] = next;
    set->user_count += index == set->user_count;
    return true;
}

bool settings_set(settings *set, const char *name, const char *value, setting_layer layer, diagnostics *diag,
                  location at)
{
    const setting *row = find(name);
    if (strncmp(name, "user.", strlen("user.")) == 0)
        return set_user(set, name, value, layer, diag, at);
    suggestion nearest = {.typed = name};
    for (size_t i = 0; !row && i < setting_count; i++)
        suggestion_offer(&nearest, setting_table[i].name);
    if (!row)
        return diag_error(diag, at, "there is no setting '%s'%s; `tram list settings` shows them all", name,
                          nearest.hint);
    size_t index = (size_t)(row - setting_table);
    settings changed = *set;
    if (!store(&changed, row, value)) {
        setting_help help;
        settings_describe(index, &help);
        return diag_error(diag, at, "%s cannot be '%s'; it takes: %s", name, value, help.takes);
    }
    changed.layers[index] = layer;
    if (layer >= set->layers[index])
        *set = changed;
    return true;
}

void settings_forget(settings *set, const char *beginning)
{
    for (size_t i = 0; i < setting_count; i++)
        if (strncmp(setting_table[i].name, beginning, strlen(beginning)) == 0) {
            store(set, &setting_table[i], setting_table[i].initial);
            set->layers[i] = LAYER_DEFAULT;
        }
}

const bool *settings_switch(const settings *set, const char *name)
{
    const setting *row = find(name);
    return row && row->type == A_SWITCH ? (const bool *)((const char *)set + row->offset) : NULL;
}

bool settings_number(const settings *set, const char *name, double *value)
{
    const setting *row = find(name);
    size_t index = find_user(set, name);
    if (index < set->user_count)
        *value = set->user[index].value;
    if (!row || row->type >= A_POINT)
        return index < set->user_count;
    const void *field = (const char *)set + row->offset;
    *value = row->type == A_SWITCH   ? *(const bool *)field
             : row->type < A_NUMBER  ? *(const int *)field
             : row->type == A_NUMBER ? *(const double *)field
                                     : 1000 * tan(*(const double *)field);
    return true;
}

bool settings_is_given(const settings *set, const char *name)
{
    const setting *row = find(name);
    return row ? set->layers[row - setting_table] > LAYER_DEFAULT : find_user(set, name) < set->user_count;
}

bool settings_declare_m_code(const settings *set, int number)
{
    char spelt[16];
    snprintf(spelt, sizeof spelt, "M%d", number);
    return span_among(span_of(spelt), set->machine.m_codes) ||
           span_among(span_of(spelt + 1), set->machine.m_codes);
}
