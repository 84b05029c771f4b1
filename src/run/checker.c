#include "run/checker.h"

#include <errno.h>
#include <string.h>

#include "adapt/passes.h"
#include "base/memory.h"
#include "check/motion/inspection.h"
#include "setup/models/stl.h"

struct checker {
    pass_context recheck;
    pass *cycles; /* expands the canned cycles and the cutter compensation that a post keeps */
    bool has_ended;
    inspection inspector;
};

sink *checker_start(checker **made, const pass_context *context)
{
    checker *self = *made = memory_zeroed(sizeof *self);
    if (!self) {
        diag_out_of_memory(context->diag);
        return NULL;
    }
    sink *inspector = inspection_start(&self->inspector, context);
    if (!inspector || context->purpose == FOR_CHECK)
        return inspector;
    self->recheck = *context;
    self->recheck.purpose = FOR_RECHECK;
    sink *expanded = pass_prepend(&self->cycles, &canned_cycles_pass, &self->recheck, inspector);
    return expanded ? pass_prepend(&self->cycles, &cutter_compensation_pass, &self->recheck, expanded) : NULL;
}

void checker_end_path(checker *self)
{
    if (!self->has_ended)
        inspection_finish(&self->inspector);
    self->has_ended = true;
}

void checker_finish(checker *self, bool refuses)
{
    findings *found = self->inspector.found;
    diagnostics *diag = self->inspector.diag;
    /* What follows from an earlier refusal is of no interest. */
    refuses &= diag->errors == 0;
    checker_end_path(self);
    for (size_t i = 0; i < found->count && refuses; i++) {
        const finding *run = &found->list[i];
        if (run->worst.kind != FINDING_UNCHECKED && !run->worst.is_warning)
            diag_refuse(diag, run->worst.at, "%s%s [%s]",
                        found->correction.is_made ? "even after the correction, " : "", run->message,
                        finding_name(run->worst.kind));
    }
    findings_finish(found);
    if (found->out_of_memory)
        diag_out_of_memory(diag);
    if (found->errors > 0 && diag->worst == FAULT_NONE)
        diag->worst = FAULT_UNSAFE;
}

const stock *checker_stock(const checker *self)
{
    return self && self->inspector.found->stock.is_cut ? &self->inspector.material : NULL;
}

void checker_save_stock(const checker *self, const char *path)
{
    diagnostics *diag = self->inspector.diag;
    if (!self->inspector.found->stock.is_cut) {
        diag_error(diag, (location){0}, "there is no cut stock to save; give --stock, and every tool's size");
        return;
    }
    mesh surface = {0};
    draft *file = NULL;
    int failure = stock_surface(&self->inspector.material, &surface) ? draft_open(&file, path, NULL) : ENOMEM;
    failure = failure ? failure : stl_write(&surface, file);
    failure = failure ? failure : draft_publish(file);
    if (failure)
        diag_error(diag, (location){0}, "cannot write %s: %s", path, strerror(failure));
    draft_close(file);
    mesh_free(&surface);
}

void checker_free(checker *self)
{
    if (!self)
        return;
    pass_free_chain(self->cycles);
    inspection_free(&self->inspector);
    memory_free(self);
}
