/* tram correct: runs the corrections, and has the program's own text edited to follow them. */
#include "edit/editor.h"
#include "run/session.h"

static bool is_editable(const session *self)
{
    const location whole = {.file = &self->input};
    const dialect *language = self->how.language;
    if (!self->job.corrections && self->macros.count == 0)
        return diag_error(self->diag, (location){0}, "name the correction with --correct");
    if (language->id == DIALECT_APT)
        return diag_error(self->diag, whole, "no control runs APT as it stands; correct it with `tram post`");
    if (!self->how.output.is_own)
        return diag_error(
            self->diag, whole,
            "this is read as %s, and the machine '%s' takes %s; name the program's own machine, "
            "or its dialect with --from, or translate it with `tram post`",
            language->name, self->machine.files.name, self->post.dialect);
    return self->how.output.keeps_words ||
           diag_error(self->diag, whole,
                      "a program that is edited keeps its unit; for output.units use `tram post`");
}

/* The stock is cut by a cycle's passes, and not by its outline. */
static void cut_stock(session *self)
{
    const reading edited = self->how;
    diagnostics *const quiet = memory_zeroed(sizeof *quiet);
    pass *passes = NULL;
    pass_context checking = self->context;
    checking.purpose = FOR_CHECK;
    checking.is_as_written = true;
    memset(checking.observers, 0, sizeof checking.observers);
    self->how.watcher = NULL;
    self->how.outlines_cycles = false;
    self->how.diag = quiet;
    sink *const inspector = quiet ? checker_start(&self->checks, &self->context) : NULL;
    if (inspector)
        session_read_through(self, chain_start(&passes, &checking, inspector));
    else if (!quiet)
        diag_out_of_memory(self->diag);
    pass_free_chain(passes);
    memory_free(quiet);
    self->how = edited;
}

static void edit(session *self, editor *text)
{
    const bool checks = job_corrects(&self->job, CORRECT_INTERFERENCE) || self->wanted->saved_stock;
    outcome *result = self->result;
    span bytes = {0};
    if (checks && self->how.outlines_cycles)
        cut_stock(self);
    else if (checks &&
             !(self->context.observers[OBSERVE_INTENDED] = checker_start(&self->checks, &self->context)))
        return;
    session_survey(self);
    session_draw(self);
    session_read_through(self, editor_takes_source(text, chain_start(&self->passes, &self->context,
                                                                     editor_takes_corrected(text))));
    if (self->checks)
        session_finish_checks(self);
    result->verified = editor_edit(text, &bytes, &result->edit);
    result->lines = result->edit.lines;
    result->passed_on = result->edit.untouched;
    session_finish(self);
    session_publish(self,
                    result->verified && self->file ? draft_write(self->file, bytes.start, bytes.length) : 0);
}

void run_correct(const request *wanted, const char *input, destination to, outcome *result, diagnostics *diag)
{
    session *self = session_new(wanted, input, to, result, diag);
    result->is_edit = true;
    if (session_load_all(self, TO_POST) && is_editable(self) && session_open_output(self)) {
        operator_switch *deletes = &self->job.set.input.block_delete;
        *deletes = *deletes == SWITCH_UNSTATED ? SWITCH_OFF : *deletes;
        session_set_units(self, self->heading.in_inches ? UNITS_INCH : UNITS_MM);
        session_set_purpose(self, FOR_EDIT);
        editor *text = editor_new(&self->context, &self->how, &self->input);
        if (text)
            edit(self, text);
        editor_free(text);
    }
    session_free(self);
}
