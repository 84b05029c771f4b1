/* tram check: follows the program as the machine will run it. One for the machine's own control may be run as
 * it stands or as it is posted, so where those move differently, both are followed. */
#include <string.h>

#include "base/memory.h"
#include "check/grbl_text.h"
#include "run/session.h"

/* A run beside the check's own, whose messages are kept apart. */
typedef struct {
    session run;
    request wanted;
    outcome result;
    diagnostics diag;
} side_run;

/* It borrows the machine, the post and the program. */
static side_run *side_run_new(session *whole)
{
    side_run *self = memory_zeroed(sizeof *self);
    if (!self) {
        diag_out_of_memory(whole->diag);
        return NULL;
    }
    session *run = &self->run;
    self->wanted.verify = true;
    run->wanted = &self->wanted;
    run->result = &self->result;
    run->diag = &self->diag;
    run->job = whole->job;
    run->machine = whole->machine;
    run->post = whole->post;
    run->input = whole->input;
    run->how = whole->how;
    run->how.job = &run->job;
    run->how.diag = &self->diag;
    return self;
}

static void side_run_free(side_run *self, diagnostics *diag)
{
    if (!self)
        return;
    if (self->diag.is_out_of_memory || self->result.found.out_of_memory)
        diag_out_of_memory(diag);
    pass_free_chain(self->run.passes);
    checker_free(self->run.checks);
    readback_free(self->run.verifier);
    outcome_clear(&self->result);
    memory_free(self);
}

/* Posts the program, uncorrected, to nowhere. */
static void try_post(side_run *self)
{
    session *run = &self->run;
    run->job.corrections = 0;
    run->job.macro_count = 0;
    run->job.is_parametric = false;
    memset(&run->machine.codes, 0, sizeof run->machine.codes);
    if (session_settle_reading(run, TO_POST))
        session_post(run);
    builder_codes_free(&run->machine.codes);
}

static bool has_error_at(const diagnostics *diag, const diagnostic *other)
{
    for (const diagnostic *entry = diag->kept; entry < diag->kept + diag->count; entry++)
        if (entry->cost != FAULT_NONE && entry->line == other->line && strcmp(entry->file, other->file) == 0)
            return true;
    return false;
}

static void add_refusals(session *self, const diagnostics *posted)
{
    findings *found = &self->result->found;
    for (const diagnostic *entry = posted->kept; entry < posted->kept + posted->count; entry++) {
        location at = {&self->input, entry->line, 0};
        for (size_t i = 0; i < self->beside.count; i++)
            at.file = strcmp(self->beside.files[i].name, entry->file) == 0 ? &self->beside.files[i] : at.file;
        if (entry->cost != FAULT_NONE && !has_error_at(self->diag, entry) &&
            !findings_has_line(found, at, false))
            findings_add(found, &(faulty_move){.kind = FINDING_POST, .at = at, .tool = LOADED_TOOL},
                         "`tram post` refuses this: %s", entry->message);
    }
}

static void check_as_posted(session *self)
{
    side_run *again = side_run_new(self);
    if (!again)
        return;
    session *run = &again->run;
    findings *found = &again->result.found;
    pass_context context = self->context;
    context.is_as_written = false;
    context.diag = run->diag;
    context.found = found;
    context.figures = &again->result.figures;
    memset(context.observers, 0, sizeof context.observers);
    sink *inspector = checker_start(&run->checks, &context);
    run->how.out = inspector ? chain_start(&run->passes, &context, inspector) : NULL;
    if (run->how.out) {
        read_program(&run->how, &self->input);
        checker_end_path(run->checks);
    }
    for (const finding *seen = found->list; seen && seen < found->list + found->count; seen++) {
        faulty_move alone = seen->worst;
        alone.number = 0;
        alone.width = 0;
        if (alone.kind != FINDING_UNCHECKED &&
            !findings_has_line(&self->result->found, alone.at, alone.is_warning))
            findings_add(&self->result->found, &alone, "once it is posted, %s", seen->message);
    }
    side_run_free(again, self->diag);
}

static void check(session *self, const diagnostics *posted)
{
    findings *found = &self->result->found;
    found->is_verdict = true;
    session_set_purpose(self, FOR_CHECK);
    self->context.is_as_written = session_is_own(self);
    sink *inspector = checker_start(&self->checks, &self->context);
    if (!inspector)
        return;
    post_set_units(&self->post, UNITS_MM, false);
    session_draw(self);
    session_read_through(self, chain_start(&self->passes, &self->context, inspector));
    checker_end_path(self->checks);
    if (found->lacks_retracts && found->errors + self->diag->errors + posted->errors == 0)
        check_as_posted(self);
    if (text_equal_any_case(self->post.dialect, "grbl") &&
        (self->context.is_as_written || self->result->guessed))
        grbl_text_check(&self->input, (size_t)self->job.set.output.line_length, found);
    add_refusals(self, posted);
    session_finish_checks(self);
}

void session_cut_stock(session *self)
{
    static const diagnostics none;
    check(self, &none);
}

void run_check(const request *wanted, const char *input, outcome *result, diagnostics *diag)
{
    session *self = session_new(wanted, input, (destination){0}, result, diag);
    result->is_check = true;
    side_run *posting = session_load_all(self, TO_CHECK) ? side_run_new(self) : NULL;
    if (posting) {
        try_post(posting);
        check(self, &posting->diag);
        side_run_free(posting, diag);
        session_finish(self);
    }
    session_free(self);
}
