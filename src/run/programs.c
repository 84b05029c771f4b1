/* The commands that read a program: post, forces and dump, and the steps that they share with check. */
#include <string.h>

#include "base/memory.h"
#include "correct/mark.h"
#include "report/dump.h"
#include "report/loads.h"
#include "run/session.h"
#include "setup/material.h"

enum { OPERATIONS_A_REPORT = 256 };

/* Tells how far the reading has come. */
typedef struct {
    sink in;
    sink *out;
    const request *wanted;
    const source *input;
    double lines;
    unsigned count;
} progress_sink;

static const location nowhere;

static void put_watched(sink *in, const operation *op)
{
    progress_sink *self = (progress_sink *)in;
    if (++self->count % OPERATIONS_A_REPORT == 0 && op->at.file == self->input)
        self->wanted->progress(self->wanted->progress_context, fmin(op->at.line / self->lines, 1));
    sink_put(self->out, op);
}

void session_read_through(session *self, sink *first)
{
    progress_sink watch = {{put_watched}, first, self->wanted, &self->input, 1, 0};
    bool is_watched = self->wanted->progress && (self->checks || self->forces.is_known);
    for (span rest = self->input.text; is_watched && rest.length > 0; source_next_line(&rest))
        watch.lines++;
    reading how = self->how;
    how.out = is_watched ? &watch.in : first;
    if (first)
        read_program(&how, &self->input);
}

static bool suits_machine(const session *self)
{
    const job *given = &self->job;
    const bool is_lathe = self->machine.kind == KIND_LATHE;
    if (job_corrects(given, CORRECT_SLOPE) && is_lathe)
        return diag_error(self->diag, nowhere,
                          "the correction 'slope' is for a mill, and this machine is none");
    if (job_corrects(given, CORRECT_PROFILE) && !is_lathe)
        return diag_error(self->diag, nowhere,
                          "the correction 'profile' is for a lathe, and this machine is none");
    if (job_corrects(given, CORRECT_PROFILE) && !*given->measured)
        return diag_error(self->diag, nowhere,
                          "--correct profile needs --measured, a CSV file of z and diameter");
    if (!job_corrects(given, CORRECT_PROFILE) && *given->measured && !*given->file)
        diag_warn(self->diag, nowhere, "the measured error is taken out only with --correct profile");
    for (size_t i = 0; i < self->macros.count && *given->set.steady.places; i++)
        if (strcmp(self->macros.list[i].name, "springback") == 0)
            return diag_error(self->diag, nowhere,
                              "springback's formula has no steady rests; use --correct deflection");
    return true;
}

static bool load_corrections(session *self)
{
    job *given = &self->job;
    if (!macros_load(&self->macros, given, self->machine.kind, self->diag) || !suits_machine(self) ||
        !mark_allows(given, &self->macros, self->diag))
        return false;
    self->forces.is_known = self->forces.is_asked || job_corrects(given, CORRECT_FEED) ||
                            job_corrects(given, CORRECT_DEFLECTION) || material_is_given(given);
    if (self->forces.is_known &&
        !material_load(given, &self->forces.law, self->forces.source_text, self->diag))
        return false;
    if (!self->result->is_check && !job_corrects(given, CORRECT_CENTRES) &&
        (given->set.centres.horizontal != 0 || given->set.centres.vertical != 0))
        diag_warn(self->diag, nowhere, "the angles of the centres are taken out only with --correct centres");
    if (!self->result->is_check && !job_corrects(given, CORRECT_SLOPE) &&
        (given->set.spindle.slope_x != 0 || given->set.spindle.slope_y != 0))
        diag_warn(self->diag, nowhere, "the spindle's slope is taken out only with --correct slope");
    /* In a tilted plane the control would set the rotary axes back. */
    given->set.rotary.tilted_plane &= !job_cancels_slope(given);
    return !given->is_parametric || self->macros.count > 0 ||
           diag_error(self->diag, nowhere,
                      "--parametric needs a correction that has a formula, such as --correct centres, slope "
                      "or springback");
}

bool session_load_tools(session *self)
{
    job *given = &self->job;
    self->simulates |= self->result->is_check || self->forces.is_known || self->wanted->saved_stock ||
                       job_corrects(given, CORRECT_INTERFERENCE);
    if ((self->simulates || *given->library) &&
        !tool_forms_load(&self->forms, given->set.input.tool_forms, self->diag))
        return false;
    self->library = (tool_library){.forms = &self->forms,
                                   .units = given->set.tools.units,
                                   .program_in_inches = self->heading.in_inches,
                                   .is_for_lathe = self->how.kind == KIND_LATHE,
                                   .diag = self->diag};
    if (*given->library && !library_load(&self->library, given->library))
        return false;
    tools_use_library(&given->tools, self->library.list, self->library.count, self->diag);
    return true;
}

static bool load_scene(session *self)
{
    const char *saved_stock = self->wanted->saved_stock;
    if (saved_stock && self->to.path && strcmp(saved_stock, self->to.path) == 0)
        return diag_error(self->diag, nowhere, "the stock and the program need two files");
    if ((self->result->is_check || job_corrects(&self->job, CORRECT_INTERFERENCE)) &&
        !bodies_load(&self->setup.bodies, &self->machine, self->diag))
        return false;
    if (saved_stock && !session_may_write(self, saved_stock))
        return false;
    if (!scene_load(&self->setup, &self->job, self->machine.kind == KIND_LATHE, self->diag))
        return false;
    if (!self->result->is_check && !self->result->is_forces && !saved_stock && !self->job.corrections &&
        (*self->job.part || *self->job.stock) && !*self->job.file)
        diag_warn(self->diag, nowhere,
                  "posting does not look for gouges; use `tram check`, or --correct interference");
    return !job_corrects(&self->job, CORRECT_INTERFERENCE) ||
           self->setup.part.surface.count + self->setup.fixtures.surface.count > 0 ||
           diag_error(self->diag, nowhere,
                      "--correct interference needs something to keep clear of; give --part or --fixture");
}

void session_finish_checks(session *self)
{
    const char *path = self->wanted->saved_stock;
    checker_finish(self->checks, !self->result->is_check);
    if (path && subprogram_files_include(&self->beside, path))
        diag_error(self->diag, nowhere, "the output %s would overwrite a subprogram; give it another name",
                   path);
    if (path && self->diag->worst != FAULT_UNREADABLE)
        checker_save_stock(self->checks, path);
}

static void discard(sink *self, const operation *op)
{
    (void)self, (void)op;
}

void session_survey(session *self)
{
    if (!job_corrects(&self->job, CORRECT_INTERFERENCE))
        return;
    struct {
        job job;
        diagnostics diag;
        outcome result;
    } *aside = memory_zeroed(sizeof *aside);
    if (!aside) {
        diag_out_of_memory(self->diag);
        return;
    }
    aside->job = self->job;
    pass_context quiet = self->context;
    quiet.job = &aside->job;
    quiet.set = &aside->job.set;
    quiet.tools = &aside->job.tools;
    quiet.diag = &aside->diag;
    quiet.found = &aside->result.found;
    quiet.figures = &aside->result.figures;
    quiet.passed_on = &aside->result.passed_on;
    memset(quiet.observers, 0, sizeof quiet.observers);
    pass *passes = NULL;
    sink nothing = {discard};
    reading how = self->how;
    self->contours.is_running = true;
    how.job = &aside->job;
    how.diag = &aside->diag;
    how.watcher = NULL;
    how.out = chain_start(&passes, &quiet, &nothing);
    if (how.out)
        read_program(&how, &self->input);
    self->contours.is_running = false;
    pass_free_chain(passes);
    if (aside->diag.is_out_of_memory)
        diag_out_of_memory(self->diag);
    outcome_clear(&aside->result);
    memory_free(aside);
}

void session_translate(session *self)
{
    const settings *set = &self->job.set;
    program_heading heading = self->heading;
    heading.path = self->to.path ? self->to.path : self->input.name;
    session_set_units(self, heading.in_inches ? UNITS_INCH : UNITS_MM);
    if (!session_start_verifier(self, NULL))
        return;
    page_sink *pages = output_start(&self->pages, self->file, self->verifier, set->output.line_end);
    sink *writer = emitter_init(&self->writer, &self->post, set, self->diag, pages, heading);
    session_set_purpose(self, FOR_CONTROL);
    if (self->macros.is_parametric && !emitter_use_macros(&self->writer, &self->macros))
        return;
    if ((job_corrects(&self->job, CORRECT_INTERFERENCE) || self->wanted->saved_stock) &&
        !(self->context.observers[OBSERVE_INTENDED] = checker_start(&self->checks, &self->context)))
        return;
    session_survey(self);
    session_draw(self);
    session_read_through(self, chain_start(&self->passes, &self->context, writer));
    if (self->checks)
        session_finish_checks(self);
    session_end_program(self);
}

bool session_load_own(session *self, reading_purpose purpose)
{
    return self && session_load_machine(self) && load_corrections(self) && session_load_input(self) &&
           session_settle_reading(self, purpose) && session_load_tools(self) && load_scene(self);
}

bool session_load_all(session *self, reading_purpose purpose)
{
    return session_load_own(self, purpose) &&
           (!self->simulates || !self->job.setup.inherits_stock || session_inherit_stock(self));
}

void run_post(const request *wanted, const char *input, destination to, outcome *result, diagnostics *diag)
{
    session *self = session_new(wanted, input, to, result, diag);
    if (session_load_all(self, TO_POST) && session_open_output(self))
        session_post(self);
    session_free(self);
}

static void write_loads(const session *self, text_out *out)
{
    loads_write_csv(&self->result->found, out);
}

static void write_trace(const session *self, text_out *out)
{
    loads_write_trace(&self->forces, out);
}

void run_forces(const request *wanted, const char *input, outcome *result, diagnostics *diag)
{
    session *self = session_new(wanted, input, (destination){0}, result, diag);
    result->is_forces = true;
    if (self)
        self->forces = (cutting_data){.is_asked = true, .is_traced = wanted->trace != NULL};
    if (session_load_all(self, TO_CHECK)) {
        session_set_purpose(self, FOR_CHECK);
        self->context.is_as_written = session_is_own(self);
        sink nothing = {discard};
        post_set_units(&self->post, UNITS_MM, false);
        session_draw(self);
        session_read_through(self, chain_start(&self->passes, &self->context, &nothing));
        /* Those are for a check to report. */
        result->found.count = result->found.errors = result->found.warnings = 0;
        if (diag->errors == 0)
            session_write_file(self, wanted->table, write_loads);
        if (wanted->trace && wanted->table && strcmp(wanted->trace, wanted->table) == 0)
            diag_error(diag, nowhere, "--csv and --trace need two files");
        if (diag->errors == 0)
            session_write_file(self, wanted->trace, write_trace);
        session_finish(self);
    }
    session_free(self);
}

void run_dump(const request *wanted, const char *input, destination to, outcome *result, diagnostics *diag)
{
    session *self = session_new(wanted, input, to, result, diag);
    if (self && (!wanted->machine || session_load_machine(self)) && session_load_input(self) &&
        session_settle_reading(self, TO_DUMP) && session_load_tools(self) && session_open_output(self)) {
        text_out text = {.file = self->file};
        dump lines;
        session_read_through(self, dump_start(&lines, &text));
        session_publish(self, text_out_flush(&text));
    }
    session_free(self);
}
