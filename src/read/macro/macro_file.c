/* Loads a correction's formula from its XML macro file. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "read/core/block.h"
#include "read/macro/macro.h"

typedef struct {
    macro *made;
    double *inputs;
    bool stands_alone;
    machine_kind kind;
    const settings *set;
    line_parser *parser;
    diagnostics *diag;
    location at;
} loading;

static size_t slot_named(const loading *self, span name)
{
    size_t slot = 0;
    while (slot < self->made->value_count && !span_equal(name, span_of(self->made->values[slot].name)))
        slot++;
    return slot;
}

static bool add_value(const loading *self, macro_value next)
{
    macro *made = self->made;
    if (slot_named(self, span_of(next.name)) < made->value_count ||
        span_among(span_of(next.name), "y sqrt abs sin cos tan atan"))
        return diag_error(self->diag, self->at, "the name '%s' is taken", next.name);
    if (made->value_count == MACRO_MOST_VALUES)
        return diag_error(self->diag, self->at, "a formula has at most %d names", MACRO_MOST_VALUES);
    made->values[made->value_count++] = next;
    return true;
}

static bool read_setting(const loading *self, const xmlNode *node, const char *name, double *value)
{
    xml_number(node, "default", value);
    bool is_own = strncmp(name, "user.", strlen("user.")) == 0;
    if (!settings_number(self->set, name, value) &&
        !(is_own && (xml_attribute(node, "default") || (self->stands_alone && xml_is(node, "measured")))))
        return diag_error(self->diag, self->at,
                          is_own ? "this formula needs --set %s=…"
                                 : "there is no setting '%s' that is a number; start your own with user.",
                          name);
    *value = macro_rounded(*value);
    return true;
}

static bool read_input(const loading *self, const xmlNode *node, value_role role)
{
    macro_value next = {role,
                        xml_attribute(node, "name"),
                        xml_attribute(node, role <= ROLE_FIXED ? "setting" : "key"),
                        xml_text(node),
                        0,
                        false,
                        xml_attribute(node, "else") != NULL};
    const char *range = xml_attribute(node, "range");
    double value = 0;
    double above = -HUGE_VAL;
    xml_number(node, "above", &above);
    if ((role <= ROLE_FIXED && !read_setting(self, node, next.key, &value)) ||
        (next.has_fallback && !read_setting(self, node, xml_attribute(node, "else"), &value)))
        return false;
    if (range && !number_parse(range, &next.range) && !settings_number(self->set, range, &next.range))
        return diag_error(self->diag, self->at, "a range is a number or a setting, not '%s'", range);
    next.range = macro_rounded(fabs(next.range));
    if (role == ROLE_TOOL && !tool_get_key(&(tool){0}, next.key, &(double){0}))
        return diag_error(self->diag, self->at, "a tool has no key '%s'", next.key);
    if (value <= above && self->stands_alone)
        next = (macro_value){ROLE_MOVE, next.name, next.key, next.meaning, above, true, false};
    else if (value <= above)
        return diag_error(self->diag, (location){0},
                          "the correction '%s' needs --set %s=…; see `tram list settings`", self->made->name,
                          next.key);
    if (!add_value(self, next))
        return false;
    self->inputs[self->made->value_count - 1] = value;
    return true;
}

static bool add_step(const loading *self, formula_step next)
{
    macro *made = self->made;
    size_t slot = next.kind == STEP_NAMED ? slot_named(self, next.name) : 0;
    if (slot == made->value_count)
        return diag_error(self->diag, self->at, "'%.*s' has no value yet", (int)next.name.length,
                          next.name.start);
    if (next.kind == STEP_NUMBER &&
        !(fabs(macro_rounded(next.number) - next.number) <= 1e-6 * next.number && next.number < 1e8))
        return diag_error(self->diag, self->at,
                          "%g does not fit in the eight digits that controls take; scale it", next.number);
    if (made->step_count + 2 > MACRO_MOST_STEPS)
        return diag_error(self->diag, self->at, "this file's formulas have more than %d steps",
                          MACRO_MOST_STEPS);
    if (next.kind == STEP_NAMED)
        made->steps[made->step_count++] = (formula_step){.kind = STEP_NUMBER, .number = (double)slot};
    made->steps[made->step_count++] =
        (formula_step){.kind = next.kind == STEP_NAMED ? STEP_NUMBERED : next.kind,
                       .number = next.kind == STEP_NUMBER ? macro_rounded(next.number) : 0};
    return true;
}

static bool read_formula(const loading *self, span text, formula *read)
{
    const block *parsed = formula_parse_line(self->parser, text);
    if (parsed->error)
        return diag_error(self->diag, self->at, "%s", parsed->error);
    read->first = (uint16_t)self->made->step_count;
    for (size_t i = 0; i < parsed->step_count; i++)
        if (!add_step(self, parsed->steps[i]))
            return false;
    read->count = (uint16_t)(self->made->step_count - read->first);
    return true;
}

static bool read_test(const loading *self, const char *test, macro_line *line)
{
    size_t sign = strcspn(test, "<>");
    if (!test[sign])
        return diag_error(self->diag, self->at, "a test compares two formulas with >, as in if=\"0 > x\"");
    return read_formula(self, (span){test, sign}, test[sign] == '>' ? &line->greater : &line->lesser) &&
           read_formula(self, span_of(test + sign + 1), test[sign] == '>' ? &line->lesser : &line->greater);
}

static bool read_line(const loading *self, const xmlNode *node)
{
    macro *made = self->made;
    const char *name = xml_attribute(node, "name");
    const char *test = xml_attribute(node, "if");
    macro_line line = {.target = slot_named(self, span_of(name)), .at = self->at};
    bool is_new = line.target == made->value_count;
    if (!read_formula(self, xml_text(node), &line.value) || (test && !read_test(self, test, &line)))
        return false;
    if (is_new && test)
        return diag_error(self->diag, self->at,
                          "'%s' needs a value for when this test fails; give it one first", name);
    if (!is_new && line.target >= LINEAR_COUNT && made->values[line.target].role != ROLE_WORKING)
        return diag_error(self->diag, self->at, "'%s' is an input, and cannot be changed", name);
    if (made->line_count == MACRO_MOST_LINES)
        return diag_error(self->diag, self->at, "a formula has at most %d lines", MACRO_MOST_LINES);
    made->lines[made->line_count++] = line;
    return !is_new || add_value(self, (macro_value){.role = ROLE_WORKING, .name = name});
}

static bool read_name(const loading *self)
{
    const char *stem = self->made->files.name;
    bool is_plain = strlen(stem) < MACRO_NAME_SIZE && text_is_letter(stem[0]) && text_is_letter(stem[1]);
    for (size_t i = 0; is_plain && stem[i]; i++) {
        is_plain = text_is_letter(stem[i]) || text_is_digit(stem[i]) || stem[i] == '-' || stem[i] == '_';
        self->made->name[i] = (char)(text_is_letter(stem[i]) ? stem[i] | ' '
                                     : stem[i] == '-'        ? '_'
                                                             : stem[i]);
    }
    return is_plain || diag_error(self->diag, self->at,
                                  "the file names the subprogram, so give it up to %d letters, digits and _, "
                                  "and start with two letters",
                                  MACRO_NAME_SIZE - 1);
}

static bool read_macro(loading *self)
{
    static const char *const elements[] = {
        [ROLE_MEASURED] = "measured", [ROLE_FIXED] = "fixed", [ROLE_TOOL] = "tool", [ROLE_MOVE] = "move"};
    macro *made = self->made;
    const xml_file *xml = &made->files.files[0];
    const char *kind = xml_attribute(xml->root, "kind");
    self->at = xml_place(xml, xml->root);
    if (!read_name(self))
        return false;
    if ((strcmp(kind, "lathe") == 0) != (self->kind == KIND_LATHE))
        return diag_error(self->diag, (location){0},
                          "the correction '%s' is for a %s, and this machine is none", made->name, kind);
    xml_switch(xml->root, "anywhere", &made->is_anywhere);
    made->values[AXIS_X].name = "x";
    made->values[AXIS_Y].name = self->kind == KIND_LATHE ? "" : "y";
    made->values[AXIS_Z].name = "z";
    made->value_count = LINEAR_COUNT;
    for (const xmlNode *node = xml_first(xml->root); node; node = xml_next(node)) {
        self->at = xml_place(xml, node);
        for (value_role role = ROLE_MEASURED; role <= ROLE_MOVE; role++)
            if (xml_is(node, elements[role]) && !read_input(self, node, role))
                return false;
        if (xml_is(node, "let") && !read_line(self, node))
            return false;
    }
    return true;
}

bool macros_add(macro_set *self, const char *name, machine_kind kind, const settings *set, diagnostics *diag)
{
    loading work = {&self->list[self->count],
                    self->loaded.of[self->count],
                    self->stands_alone,
                    kind,
                    set,
                    formula_parser_new(),
                    diag,
                    {0}};
    self->count++;
    self->axes = kind == KIND_LATHE ? plane_axes(PLANE_ZX) : LINEAR_AXES;
    bool sound = (work.parser || diag_out_of_memory(diag)) &&
                 extends_chain_load(&work.made->files, CATALOG_MACROS, name, work.at, diag) &&
                 read_macro(&work);
    memory_free(work.parser);
    for (const macro *earlier = self->list; sound && earlier < work.made; earlier++)
        if (strcmp(earlier->name, work.made->name) == 0)
            return diag_error(diag, (location){0}, "two corrections have the name '%s'", earlier->name);
    return sound;
}

/* A misspelt name would otherwise leave a default in force. */
static bool uses_all(const macro_set *self, const settings *set, diagnostics *diag)
{
    for (const user_setting *given = set->user; given < set->user + set->user_count; given++) {
        bool is_used = given->layer < LAYER_JOB;
        for (const macro *rule = self->list; rule < self->list + self->count; rule++)
            is_used |= text_mentions(rule->files.files[0].file.text, given->name);
        if (!is_used)
            return diag_error(diag, (location){0}, "no formula of this run takes the setting '%s'",
                              given->name);
    }
    return true;
}

bool macros_load(macro_set *self, const job *given, machine_kind kind, diagnostics *diag)
{
    const settings *set = &given->set;
    self->is_parametric = given->is_parametric;
    for (size_t i = 0; i < given->macro_count; i++)
        if (!macros_add(self, given->macros[i], kind, set, diag))
            return false;
    if (job_corrects(given, CORRECT_CENTRES) && job_corrects(given, CORRECT_SLOPE))
        return diag_error(diag, (location){0},
                          "centres is a correction for a lathe, and slope for a mill; give one");
    return (!job_corrects(given, CORRECT_CENTRES) || macros_add(self, "centres", kind, set, diag)) &&
           (!job_corrects(given, CORRECT_SLOPE) || !given->is_parametric ||
            macros_add(self, "slope", kind, set, diag)) &&
           uses_all(self, set, diag);
}

void macros_free(macro_set *self)
{
    while (self->count > 0)
        extends_chain_free(&self->list[--self->count].files);
}
