#include "setup/job.h"

#include <string.h>

#include "base/number.h"

#include "setup/catalog.h"

static const char *const known[CORRECTION_COUNT] = {"tilt",    "interference", "feed",   "deflection",
                                                    "profile", "slope",        "centres"};

const char *job_correction_name(correction which)
{
    return known[which];
}

static void add_unless_known(void *list, const char *name)
{
    for (correction which = 0; which < CORRECTION_COUNT; which++)
        if (strcmp(name, known[which]) == 0)
            return;
    text_list_add(list, DIAG_MESSAGE_SIZE, span_of(name));
}

static bool add_macro(job *self, span name, diagnostics *diag, location at)
{
    char given[PATH_SIZE];
    char path[PATH_SIZE];
    char list[DIAG_MESSAGE_SIZE] = "";
    snprintf(given, sizeof given, "%.*s", (int)name.length, name.start);
    if (!strchr(given, '.') || !catalog_beside(at.file ? at.file->name : "", given, path))
        memcpy(path, given, sizeof path);
    for (size_t i = 0; i < self->macro_count; i++)
        if (strcmp(self->macros[i], path) == 0)
            return true;
    if (self->macro_count == JOB_MOST_MACROS)
        return diag_error(diag, at, "there are more than %d formulas beside centres and slope",
                          JOB_MOST_MACROS);
    if (catalog_has(CATALOG_MACROS, path, (location){0})) {
        memcpy(self->macros[self->macro_count++], path, sizeof path);
        return true;
    }
    for (correction which = 0; which < CORRECTION_COUNT; which++)
        text_list_add(list, sizeof list, span_of(known[which]));
    catalog_list(CATALOG_MACROS, add_unless_known, list);
    return diag_error(diag, at, "there is no correction '%s'; use %s, or the path of a formula's file", given,
                      list);
}

bool job_add_corrections(job *self, const char *names, diagnostics *diag, location at)
{
    for (const char *next = names;; next++) {
        span name = {next, strcspn(next, ",")};
        correction which = 0;
        while (which < CORRECTION_COUNT && !span_is(span_trim(name), known[which]))
            which++;
        if (which < CORRECTION_COUNT)
            self->corrections |= 1U << which;
        else if (!add_macro(self, span_trim(name), diag, at))
            return false;
        next += name.length;
        if (!*next)
            return true;
    }
}

/* Takes digits off a text. 0 where there are none, or too many. */
static uint32_t take_line_number(span *text)
{
    uint64_t number = 0;
    for (; text->length > 0 && text_is_digit(*text->start) && number <= UINT32_MAX; text->length--)
        number = 10 * number + (uint64_t)(*text->start++ - '0');
    return number <= UINT32_MAX ? (uint32_t)number : 0;
}

bool job_add_limit(job *self, const char *given, diagnostics *diag)
{
    correction_scope *only = &self->only;
    span rest = span_of(given);
    if (only->tool_count == JOB_MOST_LIMITS || only->range_count == JOB_MOST_LIMITS)
        return diag_error(diag, (location){0}, "--only takes at most %d tools and %d ranges of lines",
                          JOB_MOST_LIMITS, JOB_MOST_LIMITS);
    if (text_take_prefix(&rest, span_of("tool=")) && rest.length > 0 && rest.length < TOOL_NAME_SIZE) {
        memcpy(only->tools[only->tool_count++], rest.start, rest.length);
        return true;
    }
    const uint32_t first = text_take_prefix(&rest, span_of("lines=")) ? take_line_number(&rest) : 0;
    const uint32_t last = text_take_prefix(&rest, span_of("-")) ? take_line_number(&rest) : first;
    if (first == 0 || last < first || rest.length > 0)
        return diag_error(diag, (location){0}, "--only takes tool=N or lines=A-B, as in tool=3, and not '%s'",
                          given);
    only->lines[only->range_count].first = first;
    only->lines[only->range_count++].last = last;
    return true;
}

bool job_add_variable(job *self, span name, const char *value, bool replaces, diagnostics *diag, location at)
{
    double number = 0;
    name = span_trim(name);
    if (name.length == 0 || name.length >= JOB_VARIABLE_NAME_SIZE || !number_parse(value, &number) ||
        fabs(number) > 1e9)
        return diag_error(
            diag, at,
            "a variable takes a name of up to %d characters and a plain number, as in --var '#500=3'",
            JOB_VARIABLE_NAME_SIZE - 1);
    size_t i = 0;
    while (i < self->variable_count && !span_is(name, self->variables[i].name))
        i++;
    if (i == JOB_MOST_VARIABLES)
        return diag_error(diag, at, "at most %d variables can be given", JOB_MOST_VARIABLES);
    if (i < self->variable_count && !replaces)
        return true;
    self->variable_count += i == self->variable_count;
    memcpy(self->variables[i].name, name.start, name.length);
    self->variables[i].value = number;
    return true;
}

bool job_add_file(job *self, const char *role, const char *given, diagnostics *diag)
{
    bool is_fixture = strcmp(role, "fixture") == 0;
    if (is_fixture && self->fixture_count == JOB_MOST_FIXTURES)
        return diag_error(diag, (location){0}, "there are more than %d fixtures; join some in one file",
                          JOB_MOST_FIXTURES);
    if (is_fixture)
        self->fixture_places[self->fixture_count] = (model_place){.units = MESH_UNSTATED};
    char *room = is_fixture                      ? self->fixtures[self->fixture_count++]
                 : strcmp(role, "part") == 0     ? self->part
                 : strcmp(role, "material") == 0 ? self->material
                 : strcmp(role, "trials") == 0   ? self->trials
                 : strcmp(role, "measured") == 0 ? self->measured
                 : strcmp(role, "tools") == 0    ? self->library
                 : strcmp(role, "job") == 0      ? self->file
                                                 : self->stock;
    if (*room)
        return diag_error(diag, (location){0}, "the %s is given twice",
                          room == self->library ? "tool library" : role);
    return (*given && snprintf(room, PATH_SIZE, "%s", given) < PATH_SIZE) ||
           diag_error(diag, (location){0}, "the name of the %s is empty, or too long", role);
}
