/* The comment that marks a corrected program: "Corrected by Tram for NAME, VALUES". One pass writes it. The
 * other reads it, so that a second correction is noticed and a check knows what it has before it. */
#include "correct/mark.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "stock/cutting_load.h"

static const char opening[] = "Corrected by Tram for";

/* Pairs that take out one error, so that together they would leave it as large on the other side. */
static const struct {
    const char *one, *others, *error;
} overlaps[] = {
    {"deflection", "deflection springback", "the bending under the cut"},
    {"profile", "profile centres springback deflection", "the error of the diameter"},
};

/* Those that move the tool off the drawing, so that the machine will cut to it. */
static const char machine_errors[] = "deflection springback profile centres slope";

/* Corrections that undo an earlier one, or change what it was computed for. */
static const struct {
    const char *later, *earlier, *harm;
} upsets[] = {
    {"interference", machine_errors, "move the path back out of the part"},
    {"feed", "deflection springback profile", "change the force that it holds for"},
};

static const char *overlap_of(span one, span other)
{
    for (size_t i = 0; i < COUNT(overlaps); i++)
        if ((span_is(one, overlaps[i].one) && span_among(other, overlaps[i].others)) ||
            (span_is(other, overlaps[i].one) && span_among(one, overlaps[i].others)))
            return overlaps[i].error;
    return NULL;
}

/* Of the job's corrections in turn; NULL after the last. */
static const char *name_at(const job *given, const macro_set *macros, size_t index)
{
    for (correction which = 0; which < CORRECTION_COUNT; which++) {
        const bool is_formula = which == CORRECT_CENTRES || (which == CORRECT_SLOPE && macros->is_parametric);
        if (job_corrects(given, which) && !is_formula && index-- == 0)
            return job_correction_name(which);
    }
    return index < macros->count ? macros->list[index].name : NULL;
}

bool mark_allows(const job *given, const macro_set *macros, diagnostics *diag)
{
    for (size_t i = 0; name_at(given, macros, i); i++)
        for (size_t k = 0; k < i; k++) {
            const char *const names[2] = {name_at(given, macros, k), name_at(given, macros, i)};
            const char *error = overlap_of(span_of(names[0]), span_of(names[1]));
            if (error)
                return diag_refuse(
                    diag, (location){0},
                    "%s and %s both take out %s, so together they would do so twice; choose one", names[0],
                    names[1], error);
        }
    return true;
}

__attribute__((format(printf, 2, 3))) static void add_text(char text[DIAG_MESSAGE_SIZE], const char *format,
                                                           ...)
{
    va_list arguments;
    va_start(arguments, format);
    platform_format(text + strlen(text), DIAG_MESSAGE_SIZE - strlen(text), format, arguments);
    va_end(arguments);
}

/* False for a formula all of whose measured values are 0. */
static bool add_values(const macro_set *macros, size_t index, char text[DIAG_MESSAGE_SIZE])
{
    const macro *rule = &macros->list[index];
    bool takes_any = false;
    bool has_any = macros->is_parametric;
    add_text(text, "%s", macros->is_parametric ? ", by a subprogram" : "");
    for (size_t slot = 0; slot < rule->value_count && !macros->is_parametric; slot++) {
        takes_any |= rule->values[slot].role == ROLE_MEASURED;
        if (rule->values[slot].role == ROLE_MEASURED && macros->loaded.of[index][slot] != 0) {
            add_text(text, ", %s %g", rule->values[slot].key, macros->loaded.of[index][slot]);
            has_any = true;
        }
    }
    return has_any || !takes_any;
}

/* False where the correction has changed nothing. Those that hold the whole path back have ended by now. */
static bool describe(const pass_context *context, const char *name, char text[DIAG_MESSAGE_SIZE])
{
    const settings *set = context->set;
    add_text(text, "%s %s", opening, name);
    for (size_t i = 0; i < context->macros->count; i++)
        if (name == context->macros->list[i].name)
            return add_values(context->macros, i, text);
    if (strcmp(name, "deflection") == 0) {
        add_text(text, ", by up to %.3f mm", context->forces->farthest_shift);
        return context->forces->farthest_shift > 0;
    }
    if (strcmp(name, "interference") == 0)
        return context->found->correction.moved + context->found->correction.tilted > 0;
    return strcmp(name, "slope") != 0 || set->spindle.slope_x != 0 || set->spindle.slope_y != 0 ||
           context->machine->errors.count > 0;
}

typedef struct {
    pass base;
    bool is_marked;
} mark_writer;

static void put_marked(sink *in, const operation *op)
{
    mark_writer *self = (mark_writer *)in;
    const pass_context *context = self->base.context;
    const bool is_due = !self->is_marked && op->kind != OP_START && op->kind != OP_COMMENT;
    for (size_t i = 0; is_due && name_at(context->job, context->macros, i); i++) {
        char text[DIAG_MESSAGE_SIZE] = "";
        if (describe(context, name_at(context->job, context->macros, i), text))
            sink_put(
                self->base.out,
                &(operation){.kind = OP_COMMENT, .at = {op->at.file, MARK_LINE, 0}, .text = span_of(text)});
    }
    self->is_marked |= is_due;
    sink_put(self->base.out, op);
}

static bool corrects(const pass_context *context)
{
    return name_at(context->job, context->macros, 0) != NULL;
}

const pass_kind mark_pass = {"mark",
                             "names the corrections in a comment under the program's heading",
                             sizeof(mark_writer),
                             put_marked,
                             corrects,
                             NULL};

typedef struct {
    pass base;
    char text[DIAG_MESSAGE_SIZE]; /* of a mark, which may run over several comments */
    location at;
} mark_reader;

static void meet_again(const mark_reader *self, span marked, bool is_partial)
{
    const pass_context *context = self->base.context;
    const correction_scope *only = &context->job->only;
    for (size_t i = 0; name_at(context->job, context->macros, i); i++) {
        const char *name = name_at(context->job, context->macros, i);
        const char *error = overlap_of(marked, span_of(name));
        const bool may_be_apart = is_partial && only->tool_count + only->range_count > 0;
        for (size_t k = 0; k < COUNT(upsets); k++)
            if (strcmp(name, upsets[k].later) == 0 && span_among(marked, upsets[k].earlier))
                diag_warn(context->diag, self->at,
                          "this program is corrected for %.*s, and %s may %s; make both corrections at once, "
                          "on its original",
                          (int)marked.length, marked.start, name, upsets[k].harm);
        if (error && !may_be_apart)
            diag_refuse(context->diag, self->at,
                        "this program is corrected for %.*s already, and %s would take out %s a second time; "
                        "start from its original",
                        (int)marked.length, marked.start, name, error);
        else if (error || span_is(marked, name))
            diag_warn(
                context->diag, self->at,
                "this program is corrected for %.*s already, and will now be so twice%s; start from its "
                "original",
                (int)marked.length, marked.start, is_partial ? " where the scopes meet" : "");
    }
}

static void tell_check(const mark_reader *self, span marked, span rest)
{
    findings *found = self->base.context->found;
    char what[FINDING_TEXT_SIZE];
    double shift = 0;
    if (!span_among(marked, machine_errors) || !pass_is_checking(&self->base))
        return;
    if (span_is(marked, "deflection") && text_take_prefix(&rest, span_of(", by up to"))) {
        rest = span_trim(rest);
        if (number_parse_scientific(text_next_word(&rest), &shift))
            found->marked_shift = fmax(shift, 0);
    }
    snprintf(
        what, sizeof what,
        "the surface as it is really cut: the program is corrected for %.*s, and the check takes tool and "
        "machine to be true",
        (int)marked.length, marked.start);
    findings_unchecked(found, self->at, 0, what);
}

static void read_marks(mark_reader *self)
{
    for (char *letter = self->text; *letter; letter++)
        *letter = (char)(*letter >= 'A' && *letter <= 'Z' ? *letter + ('a' - 'A') : *letter);
    for (const char *next = self->text; *next; next++) {
        span rest = span_of(next);
        if (*next != 'c' || !text_take_prefix(&rest, span_of(opening)))
            continue;
        rest = span_trim(rest);
        const span name = {rest.start, strcspn(rest.start, " ,.")};
        meet_again(self, name, strstr(rest.start, "only") != NULL);
        tell_check(self, name, (span){rest.start + name.length, rest.length - name.length});
    }
    *self->text = '\0';
}

static void put_source(sink *in, const operation *op)
{
    mark_reader *self = (mark_reader *)in;
    if (op->kind == OP_COMMENT && (*self->text || text_mentions(op->text, opening))) {
        self->at = *self->text ? self->at : op->at;
        add_text(self->text, " %.*s", (int)op->text.length, op->text.start);
    } else if (*self->text) {
        read_marks(self);
    }
    sink_put(self->base.out, op);
}

static bool heeds_marks(const pass_context *context)
{
    return corrects(context) || context->purpose == FOR_CHECK;
}

const pass_kind earlier_marks_pass = {"earlier-marks",     "notices a program that is corrected already",
                                      sizeof(mark_reader), put_source,
                                      heeds_marks,         NULL};
