/* Writes parametric corrections. Before each move a subprogram computes the corrected end point into
 * variables, which the move then uses. So the subprogram moves nothing, and every kind of move is written in
 * its usual way. */
#include <stdio.h>

#include "emit/macro_statements.h"

static const double least_excess = 0.001;

static void write_alarms(emitter *self, size_t index)
{
    const macro *rule = &self->macros->list[index];
    for (size_t slot = 0; slot < rule->value_count; slot++) {
        char size[SPELT_SIZE];
        char range[SPELT_SIZE];
        char room[COMMENT_LINE_SIZE];
        const bool is_needed = rule->values[slot].is_needed;
        if (rule->values[slot].role != ROLE_MEASURED && !is_needed)
            continue;
        spell_code(&self->spelt, CODE_ABS, self->spelt.values[index][slot], size);
        spell_number(rule->values[slot].range + (is_needed ? least_excess : 0), range);
        statement_alarm_text(self, rule->values[slot].name, room);
        statement_test(self, EVENT_ALARM_IF, is_needed ? range : size,
                       is_needed ? self->spelt.values[index][slot] : range);
    }
}

static void write_frame(emitter *self, size_t index, post_event event)
{
    const char *name = self->macros->list[index].name;
    char capitals[MACRO_NAME_SIZE];
    for (size_t i = 0; i < MACRO_NAME_SIZE; i++)
        capitals[i] = text_upper(name[i]);
    statement_field(self, FIELD_NAME, name);
    statement_field(self, MACRO_CAPITALS, capitals);
    printer_count(&self->print, FIELD_NUMBER, NUMBER_WHOLE, self->set->macro.program_number + (int)index);
    printer_flag(&self->print, MACRO_ALONE, self->macros->stands_alone);
    printer_text(&self->print, FIELD_UNITS,
                 self->post->codes[self->post->units == UNITS_INCH ? CODE_INCH : CODE_MM]);
    printer_event(&self->print, event);
}

static void give_results(emitter *self, variable_text texts[LINEAR_COUNT])
{
    for (unsigned axis = 0; axis < LINEAR_COUNT; axis++)
        statement_field(self, FIELD_X + axis, texts[axis]);
}

/* Between the program's unit and the formula's millimetres and radius. */
static void convert(emitter *self, size_t index, bool is_inward)
{
    for (axis_set axes = self->macros->axes; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        const char *own = self->spelt.values[index][axis];
        const double unit =
            unit_in_mm(self->post->units) / (axis == AXIS_X && self->set->output.diameter ? 2 : 1);
        span argument = self->post->codes[CODE_ARGUMENT_X + (unsigned)axis];
        span from = !is_inward            ? span_of(own)
                    : argument.length > 0 ? argument
                                          : span_of(self->spelt.results[axis]);
        char factor[SPELT_SIZE] = "";
        char text[2 * SPELT_SIZE];
        if (unit != 1)
            spell_number(unit, factor);
        snprintf(text, sizeof text, "%.*s%s%s", (int)from.length, from.start,
                 unit == 1   ? ""
                 : is_inward ? " * "
                             : " / ",
                 factor);
        statement_assign(self, is_inward ? own : self->spelt.results[axis], text);
    }
}

static void write_line(emitter *self, size_t index, const macro_line *line)
{
    char texts[3][SPELT_SIZE];
    const formula parts[3] = {line->value, line->greater, line->lesser};
    for (size_t i = 0; i < 3; i++)
        if (!spell_formula(&self->spelt, self->macros, index, parts[i], texts[i])) {
            diag_refuse(self->print.diag, line->at,
                        "this formula is too long for one line, or the post '%s' lacks one of its functions",
                        self->post->files.name);
            return;
        }
    statement_assignment_fields(self, self->spelt.values[index][line->target], texts[0]);
    if (line->greater.count > 0)
        statement_test(self, EVENT_ASSIGN_IF, texts[1], texts[2]);
    else
        printer_event(&self->print, EVENT_ASSIGN);
}

static void explain_value(emitter *self, size_t index, size_t slot, bool names_variable)
{
    const macro_value *told = &self->macros->list[index].values[slot];
    char range[SPELT_SIZE];
    char text[2 * SPELT_SIZE];
    spell_number(told->range, range);
    snprintf(text, sizeof text, "%.*s%s%s%s", (int)told->meaning.length, told->meaning.start,
             told->role == ROLE_MEASURED ? ", up to " : "", told->role == ROLE_MEASURED ? range : "",
             told->role == ROLE_MEASURED ? " either way" : "");
    statement_comment(self, names_variable ? self->spelt.values[index][slot] : "", span_of(text));
}

static void write_values(emitter *self, size_t index, value_role role)
{
    for (size_t slot = 0; slot < self->macros->list[index].value_count; slot++)
        if (self->macros->list[index].values[slot].role == role) {
            explain_value(self, index, slot, false);
            statement_assign_number(self, self->spelt.values[index][slot],
                                    self->macros->loaded.of[index][slot]);
        }
}

static void explain_use(emitter *self, size_t index)
{
    const macro *rule = &self->macros->list[index];
    char text[SPELT_SIZE];
    snprintf(text, sizeof text, "It moves nothing. It takes and gives absolute work coordinates in %s%s",
             self->post->units == UNITS_INCH ? "inches" : "mm",
             self->macros->axes == LINEAR_AXES ? ""
             : self->set->output.diameter      ? ", with X as a diameter"
                                               : ", with X as a radius");
    statement_comment(self, "", span_of(text));
    statement_comment(self, "", span_of("Set these before the first call"));
    for (size_t slot = 0; slot < rule->value_count; slot++)
        if (rule->values[slot].role == ROLE_MEASURED || rule->values[slot].role == ROLE_TOOL ||
            rule->values[slot].role == ROLE_MOVE)
            explain_value(self, index, slot, true);
}

void emit_subprograms(emitter *self)
{
    const macro_set *macros = self->macros;
    char text[SPELT_SIZE];
    printer_release_comment(&self->print);
    for (size_t i = 0; i < macros->count; i++) {
        const macro *rule = &macros->list[i];
        give_results(self, self->spelt.results);
        write_frame(self, i, EVENT_MACRO_START);
        statement_comment(self, "", extends_chain_description(&rule->files));
        snprintf(text, sizeof text, "It uses the variables %d to %d", self->set->macro.first_variable,
                 self->spelt.last_number);
        if (self->spelt.last_number > 0)
            statement_comment(self, "", span_of(text));
        if (macros->stands_alone) {
            explain_use(self, i);
            write_alarms(self, i);
        }
        convert(self, i, true);
        if (macros->stands_alone)
            write_values(self, i, ROLE_FIXED);
        for (size_t k = 0; k < rule->line_count; k++)
            write_line(self, i, &rule->lines[k]);
        convert(self, i, false);
        write_frame(self, i, EVENT_MACRO_END);
    }
}

void emit_measured(emitter *self)
{
    const macro_set *macros = self->macros;
    for (size_t i = 0; i < macros->count; i++)
        write_values(self, i, ROLE_MEASURED);
    for (size_t i = 0; i < macros->count && !macros->stands_alone; i++) {
        write_alarms(self, i);
        write_values(self, i, ROLE_FIXED);
    }
    if (self->set->macro.before_use && !macros->stands_alone)
        emit_subprograms(self);
}

void emit_input(emitter *self, const operation *op)
{
    statement_assign_number(self, self->spelt.values[op->input.macro][op->input.slot], op->input.value);
    self->told.of[op->input.macro][op->input.slot] = op->input.value;
    self->must_call = true;
}

computed_arc emit_arc_form(const emitter *self, const pose *from, const move *arc)
{
    const macro_set *macros = self->macros;
    macro_inputs inputs = macros->loaded;
    for (size_t i = 0; i < macros->count; i++)
        for (size_t slot = 0; slot < macros->list[i].value_count; slot++)
            if (macros->list[i].values[slot].role == ROLE_TOOL ||
                macros->list[i].values[slot].role == ROLE_MOVE)
                inputs.of[i][slot] = self->told.of[i][slot];
    return range_arc_form(self->post, self->set, macros, &inputs, from, arc, self->print.diag);
}

void emit_call(emitter *self, const counts *to)
{
    const bool has_arguments = post_has_code(self->post, CODE_ARGUMENT_X);
    for (axis_set axes = self->macros->axes; axes; axes &= axes - 1) {
        const int axis = axis_first(axes);
        if (!has_arguments) {
            statement_field(self, ASSIGN_VARIABLE, self->spelt.results[axis]);
            printer_flag(&self->print, ASSIGN_PLAIN, true);
        }
        printer_count(&self->print, has_arguments ? FIELD_X + (unsigned)axis : ASSIGN_VALUE,
                      axis_number(axis), to->axis[axis]);
        if (!has_arguments)
            printer_event(&self->print, EVENT_ASSIGN);
    }
    for (size_t i = 0; i < self->macros->count; i++) {
        if (i > 0)
            give_results(self, self->spelt.in_words);
        write_frame(self, i, EVENT_CALL);
    }
    self->computed = self->macros->axes;
    self->must_call = false;
}
