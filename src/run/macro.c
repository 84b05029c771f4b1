/* `tram macro`: writes a correction's subprogram as a file of its own. */
#include "run/memory_file.h"

enum { NUMBERS_APART = 100 };

static bool start_writer(session *self, page_sink *pages)
{
    emitter_init(&self->writer, &self->post, &self->job.set, self->diag, pages,
                 (program_heading){.path = "trial"});
    return emitter_use_macros(&self->writer, &self->macros);
}

/* Reads back a program that calls the subprogram, with every input set to something. */
static void try_out(session *self, const source *library)
{
    static const double some_size = 100;
    const macro *rule = &self->macros.list[0];
    const location at = {library, 0, 0};
    double *inputs = self->macros.loaded.of[0];
    for (size_t slot = 0; slot < rule->value_count; slot++)
        if (rule->values[slot].role == ROLE_MEASURED)
            inputs[slot] = macro_rounded(rule->values[slot].range / (double)(slot - 1));
    if (!session_start_verifier(self, library) || !self->verifier ||
        !start_writer(self, output_start(&self->pages, NULL, self->verifier, LINE_END_LF)))
        return;
    for (size_t slot = 0; slot < rule->value_count; slot++)
        if (rule->values[slot].role == ROLE_TOOL || rule->values[slot].role == ROLE_MOVE)
            sink_put(&self->writer.in,
                     &(operation){
                         .kind = OP_INPUT,
                         .at = at,
                         .input = {0, slot,
                                   rule->values[slot].is_needed ? rule->values[slot].range + some_size : 1}});
    const pose point = {{some_size, axis_in(self->macros.axes, AXIS_Y) ? some_size / 2 : 0, 2 * some_size},
                        self->macros.axes,
                        0,
                        false};
    sink_put(&self->writer.in, &(operation){.kind = OP_RAPID, .at = at, .move.to = point});
    sink_put(&self->writer.in, &(operation){.kind = OP_END, .at = at});
    output_finish(&self->pages);
    self->result->verified = self->diag->errors == 0 && readback_report(self->verifier, self->diag);
}

static void write_macro(session *self)
{
    const macro *rule = &self->macros.list[0];
    for (size_t slot = 0; slot < rule->value_count; slot++)
        if (rule->values[slot].role == ROLE_MEASURED && self->macros.loaded.of[0][slot] != 0)
            diag_warn(self->diag, (location){0},
                      "%s is not written into a subprogram; the program that calls it sets it",
                      rule->values[slot].key);
    /* It takes other variables than the one that comes with a posted program, so it must not replace that. */
    if (!settings_is_given(&self->job.set, "macro.program-number"))
        self->job.set.macro.program_number += NUMBERS_APART;
    memory_file *kept = memory_file_new(self->macros.list[0].name, self->diag);
    session_set_units(self, UNITS_MM);
    if (kept && start_writer(self, &kept->in)) {
        emitter_write_macros(&self->writer);
        if (memory_file_finish(kept, self->diag))
            try_out(self, &kept->file);
        memory_file_publish(kept, self);
    }
    memory_file_free(kept);
}

void run_macro(const request *wanted, const char *name, destination to, outcome *result, diagnostics *diag)
{
    session *self = session_new(wanted, NULL, to, result, diag);
    outcome_name(result->input, name);
    if (self)
        self->macros.is_parametric = self->macros.stands_alone = true;
    if (self && session_load_machine(self) &&
        macros_add(&self->macros, name, self->machine.kind, &self->job.set, diag) &&
        session_open_output(self))
        write_macro(self);
    session_free(self);
}
