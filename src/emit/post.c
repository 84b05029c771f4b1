#include "emit/post.h"

#include <string.h>

enum { MOST_DIGITS = 15 };

static bool read_code(post *self, const xml_file *xml, const xmlNode *node, diagnostics *diag)
{
    const char *name = xml_attribute(node, "name");
    char related[DIAG_MESSAGE_SIZE] = "";
    for (post_code code = CODE_RAPID; code < CODE_COUNT; code++) {
        if (strcmp(code_name(code), name) == 0) {
            self->codes[code] = xml_text(node);
            return true;
        }
        if (strncmp(code_name(code), name, strcspn(name, ".")) == 0)
            text_list_add(related, sizeof related, span_of(code_name(code)));
    }
    return diag_error(diag, xml_place(xml, node), "there is no code '%s'; see %s", name,
                      *related ? related : "the list in docs/posts.md");
}

static bool read_event(post *self, const template_compiler *compiler, const xmlNode *node)
{
    const char *name = xml_attribute(node, "event");
    char known[DIAG_MESSAGE_SIZE] = "";
    for (post_event event = 0; event < EVENT_COUNT; event++) {
        if (strcmp(event_name(event), name) == 0)
            return template_compile(compiler, node, event, &self->events[event]);
        text_list_add(known, sizeof known, span_of(event_name(event)));
    }
    return diag_error(compiler->diag, xml_place(compiler->xml, node), "there is no event '%s'; use one of %s",
                      name, known);
}

/* Reads one kind of element from the post and all that it extends, the most distant file first. */
static bool read_elements(post *self, const char *element, const settings *set, diagnostics *diag)
{
    bool sound = true;
    for (size_t i = self->files.count; i-- > 0;) {
        template_compiler compiler = {&self->store, self->codes, set, &self->files.files[i], diag};
        for (const xmlNode *node = xml_first(compiler.xml->root); node; node = xml_next(node))
            if (xml_is(node, element))
                sound &= xml_is(node, "code") ? read_code(self, compiler.xml, node, diag)
                                              : read_event(self, &compiler, node);
    }
    return sound;
}

bool post_load(post *self, const char *name, location named_at, settings *set, diagnostics *diag)
{
    if (!extends_chain_load(&self->files, CATALOG_POSTS, name, named_at, diag))
        return false;
    bool sound = extends_chain_apply_settings(&self->files, set, LAYER_POST, diag);
    /* Templates come last, since they recognise the codes that they write literally. */
    sound &= read_elements(self, "code", set, diag);
    sound &= read_elements(self, "on", set, diag);

    const xml_file *naming = extends_chain_giving(&self->files, "dialect");
    if (!naming)
        return diag_error(diag, xml_place(&self->files.files[0], self->files.files[0].root),
                          "this post names no dialect to be read back in; give it dialect=\"…\" or extend a "
                          "post that has one");
    self->dialect = xml_attribute(naming->root, "dialect");
    self->dialect_named_at = xml_place(naming, naming->root);
    return sound;
}

void post_free(post *self)
{
    extends_chain_free(&self->files);
}

static void read_number(const xmlNode *node, number_style *style, int *digits, bool *in_tenths)
{
    xml_switch(node, "tenths", in_tenths);
    xml_integer(node, "decimals", &style->decimals);
    xml_integer(node, "least-digits", &style->least_digits);
    xml_integer(node, "most-digits", digits);
    xml_switch(node, "point", &style->always_point);
    xml_switch(node, "trailing-zeros", &style->keep_zeros);
    xml_switch(node, "plus", &style->plus_sign);
}

static number_format read_format(const post *self, post_number number, length_unit wanted, double unit)
{
    number_style style = {.least_digits = 1};
    int digits = MOST_DIGITS;
    bool in_tenths = false;
    for (size_t i = self->files.count; i-- > 0;)
        for (const xmlNode *node = xml_first(self->files.files[i].root); node; node = xml_next(node)) {
            const char *units = xml_attribute(node, "units");
            if (xml_is(node, "number") && strcmp(xml_attribute(node, "name"), number_name(number)) == 0 &&
                (!units || (strcmp(units, "inch") == 0) == (wanted == UNITS_INCH)))
                read_number(node, &style, &digits, &in_tenths);
        }
    return (number_format){style, number_power_of_ten(style.decimals + in_tenths) / unit,
                           (int64_t)number_power_of_ten(digits) - 1};
}

void post_set_units(post *self, length_unit units, bool diameter)
{
    self->units = units;
    double length = unit_in_mm(units);
    const double unit_sizes[NUMBER_COUNT] = {[NUMBER_LENGTH] = length,
                                             [NUMBER_ANGLE] = DEGREE,
                                             [NUMBER_FEED] = length,
                                             [NUMBER_FEED_PER_TURN] = length,
                                             [NUMBER_ANGULAR_FEED] = DEGREE,
                                             [NUMBER_INVERSE_TIME] = 1,
                                             [NUMBER_SPEED] = 1,
                                             [NUMBER_SECONDS] = 1,
                                             [NUMBER_MILLISECONDS] = 0.001,
                                             [NUMBER_PROGRAM] = 1,
                                             [NUMBER_SURFACE_SPEED] =
                                                 units == UNITS_INCH ? 12 * MM_PER_INCH : 1000,
                                             [NUMBER_TOOL] = 1,
                                             [NUMBER_OFFSET] = 1,
                                             [NUMBER_WHOLE] = 1,
                                             [NUMBER_X] = diameter ? length / 2 : length};
    for (post_number number = 0; number < NUMBER_COUNT; number++) {
        number_format *format = &self->numbers[number];
        *format = read_format(self, number, units, unit_sizes[number]);
        /* Where the unit is only a guess, no decimal may be lost that the other one would have. */
        const int more = self->output.keeps_unit ? read_format(self, number, UNITS_INCH, 1).style.decimals -
                                                       format->style.decimals
                                                 : 0;
        if (more > 0) {
            format->style.decimals += more;
            format->scale *= number_power_of_ten(more);
        }
    }
}

bool post_writes_for(const post *self, post_code kind, post_field field)
{
    const event_template *text = &self->events[EVENT_HOLE];
    bool writes = false;
    for (const template_line *line = &self->store.lines[text->first];
         line < &self->store.lines[text->first + text->count]; line++)
        writes |= line->holes >> kind & 1 && line->uses & FIELD_BIT(field);
    return writes;
}

post_code hole_code(const hole *cycle, spindle_turn turn)
{
    if (hole_is_tap(cycle) && turn == SPINDLE_COUNTER)
        return cycle->kind == HOLE_TAP ? CODE_LEFT_TAP : CODE_LEFT_RIGID_TAP;
    if (cycle->dwell > 0 && (cycle->kind == HOLE_DRILL || cycle->kind == HOLE_REAM))
        return cycle->kind == HOLE_DRILL ? CODE_DWELL_DRILL : CODE_DWELL_REAM;
    return CODE_DRILL + cycle->kind;
}

post_code compensation_code(const cutter_compensation *compensation)
{
    if (compensation->has_radius)
        return compensation->side == SIDE_LEFT ? CODE_LEFT_BY_DIAMETER : CODE_RIGHT_BY_DIAMETER;
    return CODE_COMPENSATION_OFF + compensation->side;
}
