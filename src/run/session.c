#include "run/session.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "read/controls/facts.h"
#include "read/detect.h"
#include "report/svg.h"

static const location nowhere;

session *session_new(const request *wanted, const char *input, destination to, outcome *result,
                     diagnostics *diag)
{
    session *self = memory_zeroed(sizeof *self);
    outcome_name(result->input, input);
    outcome_name(result->output, to.path);
    if (!self) {
        diag_out_of_memory(diag);
        return NULL;
    }
    self->wanted = wanted;
    self->input_path = input;
    self->job = wanted->job;
    self->how =
        (reading){.language = wanted->language, .job = &self->job, .files = &self->beside, .diag = diag};
    self->to = to;
    self->result = result;
    self->diag = diag;
    if (job_load(&self->job, input, diag))
        return self;
    session_free(self);
    return NULL;
}

static void write_page(const session *self, text_out *out)
{
    const page_content shown = {self->result,   self->diag,   &self->job,
                                &self->machine, &self->setup, &self->input,
                                &self->beside,  self->drawn,  checker_stock(self->checks)};
    if (!page_write(&shown, out))
        out->failure = ENOMEM;
}

/* A run that fails has a page too, so that none is left from a run that did not. */
static void report(session *self)
{
    if (self->reported != self->diag->errors + 1)
        session_write_file(self, self->wanted->page, write_page);
    self->reported = self->diag->errors + 1;
}

void session_free(session *self)
{
    if (!self)
        return;
    report(self);
    drawing_free(self->drawn);
    pass_free_chain(self->passes);
    checker_free(self->checks);
    scene_free(&self->setup);
    tool_forms_free(&self->forms);
    library_free(&self->library);
    readback_free(self->verifier);
    draft_close(self->file);
    source_free(&self->input);
    subprogram_files_free(&self->beside);
    memory_free(self->contours.is_clear);
    memory_free(self->forces.trace);
    macros_free(&self->macros);
    post_free(&self->post);
    machine_free(&self->machine);
    memory_free(self);
}

void run_nothing(const request *wanted, const char *input, outcome *result, diagnostics *diag)
{
    if (wanted->page)
        session_free(session_new(wanted, input, (destination){0}, result, diag));
}

bool session_load_machine(session *self)
{
    const request *wanted = self->wanted;
    const char *name = wanted->machine ? wanted->machine : self->job.setup.machine;
    if (!wanted->machine && !*name)
        return diag_error(self->diag, nowhere, "name the machine with -m; `tram list machines` shows them");
    if (!machine_load(&self->machine, name, &self->job.set, self->diag))
        return false;
    outcome_name(self->result->machine, self->machine.files.name);
    if (!post_load(&self->post, wanted->post ? wanted->post : self->machine.post,
                   wanted->post ? nowhere : self->machine.post_named_at, &self->job.set, self->diag))
        return false;
    outcome_name(self->result->post, self->post.files.name);
    const dialect *language = dialect_named(self->post.dialect, self->diag, self->post.dialect_named_at);
    if (language)
        self->post.facts = facts_of(language->id, self->machine.kind);
    self->post.rolls_over = self->machine.rolls_over;
    return language != NULL;
}

bool session_load_input(session *self)
{
    const int failure = (self->result->is_edit ? source_load_to_edit : source_load)(
        &self->input, self->input_path, READER_MOST_BYTES);
    if (!diag_loaded(self->diag, &self->input, failure, READER_MOST_BYTES))
        return false;
    if (self->job.setup.count > 0 && self->job.setup.number == 0)
        return diag_error(self->diag, nowhere, "%s has set-ups, and none of them has %s as its program",
                          self->job.file, self->input.name);
    self->result->detected = !self->how.language;
    self->how.kind = self->machine.kind;
    self->how.output.is_own = self->result->is_edit;
    if (!detect_reading(&self->how, &self->input, self->post.dialect) || !self->how.language)
        return false;
    self->result->guessed = self->how.guessed;
    self->result->dialect = self->how.language->name;
    return true;
}

static bool check_written(const session *self, int failure)
{
    return !failure || diag_error(self->diag, nowhere, "cannot write %s: %s",
                                  self->to.path ? self->to.path : "the output", strerror(failure));
}

bool session_may_write(const session *self, const char *path)
{
    const job *given = &self->job;
    bool is_input = (self->input_path && platform_same_file(self->input_path, path)) ||
                    extends_chain_includes(&self->machine.files, path) ||
                    extends_chain_includes(&self->post.files, path) ||
                    platform_same_file(given->part, path) || platform_same_file(given->stock, path) ||
                    platform_same_file(given->file, path) || platform_same_file(given->material, path) ||
                    platform_same_file(given->trials, path) || platform_same_file(given->measured, path) ||
                    platform_same_file(given->library, path) ||
                    platform_same_file(given->set.input.tool_forms, path);
    for (size_t i = 0; i < given->fixture_count; i++)
        is_input |= platform_same_file(given->fixtures[i], path);
    for (size_t i = 0; i < self->setup.bodies.count; i++)
        is_input |= platform_same_file(self->setup.bodies.list[i].file, path);
    for (size_t i = 0; i < self->macros.count; i++)
        is_input |= extends_chain_includes(&self->macros.list[i].files, path);
    return !is_input || diag_error(self->diag, nowhere,
                                   "the output %s would overwrite an input; give it another name", path);
}

bool session_open_output(session *self)
{
    const char *path = self->to.path;
    return (!path || session_may_write(self, path)) &&
           ((!path && !self->to.stream) ||
            check_written(self, draft_open(&self->file, path, self->to.stream)));
}

void session_publish(const session *self, int failure)
{
    if (self->to.path && subprogram_files_include(&self->beside, self->to.path))
        diag_error(self->diag, nowhere, "the output %s would overwrite a subprogram; give it another name",
                   self->to.path);
    if (check_written(self, failure) && self->diag->errors == 0 && self->file)
        self->result->written = check_written(self, draft_publish(self->file));
}

void session_set_units(session *self, length_unit otherwise)
{
    const settings *set = &self->job.set;
    length_unit units = set->output.units == UNITS_UNSTATED ? otherwise : set->output.units;
    self->post.output = self->how.output;
    post_set_units(&self->post, units, set->output.diameter);
    self->result->units = units == UNITS_INCH ? "inch" : "mm";
}

bool session_start_verifier(session *self, const source *library)
{
    const dialect *language = dialect_named(self->post.dialect, self->diag, self->post.dialect_named_at);
    if (!language || !self->wanted->verify)
        return language != NULL;
    self->verifier = readback_new(&self->post, language, &self->machine, &self->job.set,
                                  self->macros.is_parametric ? &self->macros : NULL, library);
    return self->verifier || diag_out_of_memory(self->diag);
}

void session_write_file(const session *self, const char *path,
                        void (*write)(const session *self, text_out *out))
{
    if (!path || !session_may_write(self, path))
        return;
    if (subprogram_files_include(&self->beside, path) ||
        (self->to.path && (strcmp(self->to.path, path) == 0 || platform_same_file(self->to.path, path)))) {
        diag_error(self->diag, nowhere,
                   "the output %s has the name of a program, read or written; give it another", path);
        return;
    }
    text_out out = {0};
    int failure = draft_open(&out.file, path, NULL);
    if (!failure) {
        write(self, &out);
        failure = text_out_flush(&out);
    }
    failure = failure ? failure : draft_publish(out.file);
    if (failure)
        diag_error(self->diag, nowhere, "cannot write %s: %s", path, strerror(failure));
    draft_close(out.file);
}

static void write_picture(const session *self, text_out *out)
{
    svg_write_file(self->result->figures.plots, out);
}

void session_finish(session *self)
{
    const char *picture = self->diag->errors == 0 ? self->wanted->picture : NULL;
    if (self->result->figures.out_of_memory)
        diag_out_of_memory(self->diag);
    else if (self->result->figures.plots)
        session_write_file(self, picture, write_picture);
    else if (picture)
        diag_warn(self->diag, nowhere, "there is nothing to draw, so %s is not written", picture);
    report(self);
}

void session_draw(session *self)
{
    if (self->wanted->page)
        self->drawn = drawing_new(&self->context, &self->input, &self->beside);
}

void session_set_purpose(session *self, pass_purpose purpose)
{
    self->result->found.in_inches = self->heading.in_inches;
    self->context = (pass_context){.purpose = purpose,
                                   .machine = &self->machine,
                                   .post = &self->post,
                                   .job = &self->job,
                                   .set = &self->job.set,
                                   .scene = &self->setup,
                                   .macros = &self->macros,
                                   .forces = &self->forces,
                                   .contours = &self->contours,
                                   .forms = self->simulates ? &self->forms : NULL,
                                   .tools = &self->job.tools,
                                   .in_inches = self->heading.in_inches,
                                   .diag = self->diag,
                                   .found = &self->result->found,
                                   .figures = &self->result->figures,
                                   .passed_on = &self->result->passed_on};
}

void session_end_program(session *self)
{
    int failure = output_finish(&self->pages);
    self->result->lines = self->writer.print.lines;
    /* What was written after an error is bound to differ, and is of no interest. */
    if (self->verifier && self->diag->errors == 0)
        self->result->verified = readback_report(self->verifier, self->diag);
    session_finish(self);
    session_publish(self, failure);
}
