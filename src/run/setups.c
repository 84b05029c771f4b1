/* Carries the stock through a job's set-ups. Each starts from what the last has left, which is turned and
 * moved with the part. */
#include "base/memory.h"
#include "run/session.h"
#include "setup/models/model.h"

/* An earlier set-up's run, whose messages are kept apart. */
typedef struct {
    request wanted;
    job probe;
    outcome result;
    diagnostics diag;

    mesh left;       /* by the last one */
    transform frame; /* of the part in that */
    double doubt;
} earlier_run;

/* The flags for the program, the fixtures and the placing are those of the set-up that is asked for. */
static bool find_setup(earlier_run *self, const session *whole, size_t number)
{
    job *given = &self->wanted.job;
    self->wanted = (request){.job = whole->wanted->job};
    given->setup.number = number;
    given->fixture_count = given->macro_count = given->corrections = 0;
    settings_forget(&given->set, "part.turn");
    settings_forget(&given->set, "part.move");
    settings_forget(&given->set, "fixture.");
    self->probe = *given;
    diag_clear(&self->diag);
    outcome_clear(&self->result);
    self->result.is_check = true;
    if (!job_load(&self->probe, NULL, &self->diag))
        return false;
    self->wanted.machine = *self->probe.setup.machine ? NULL
                           : whole->wanted->machine   ? whole->wanted->machine
                                                      : whole->job.setup.machine;
    return true;
}

/* A job that has no stock hands none on. */
static bool hand_over(earlier_run *self, session *run)
{
    blank *raw = &run->setup.stock;
    const transform change = transform_join(model_frame(&run->job.set.part), transform_inverse(&self->frame));
    if (self->left.count == 0)
        return true;
    if (!mesh_add_moved(&raw->surface, &self->left, &change) || !mesh_finish(&raw->surface))
        return diag_out_of_memory(run->diag);
    raw->kind = BLANK_MESH;
    raw->doubt = self->doubt;
    mesh_bounds(&raw->surface, &raw->least, &raw->greatest);
    return true;
}

static void cut(earlier_run *self, session *run)
{
    if (!session_load_own(run, TO_CHECK) || (run->job.setup.inherits_stock && !hand_over(self, run)))
        return;
    session_cut_stock(run);
    const stock *left = checker_stock(run->checks);
    mesh_free(&self->left);
    if (left && !stock_surface(left, &self->left))
        diag_out_of_memory(&self->diag);
    self->frame = model_frame(&run->job.set.part);
    self->doubt = left ? left->doubt + self->result.found.stock.resolution * sqrt(0.5) : 0;
}

static bool run_earlier(earlier_run *self, session *whole, size_t number)
{
    session *run = find_setup(self, whole, number) ? session_new(&self->wanted, self->probe.setup.program,
                                                                 (destination){0}, &self->result, &self->diag)
                                                   : NULL;
    const char *program = self->probe.setup.program;
    const diagnostic *first = self->diag.kept;
    if (run)
        cut(self, run);
    session_free(run);
    while (first < self->diag.kept + self->diag.count && first->cost == FAULT_NONE)
        first++;
    if (self->diag.is_out_of_memory)
        return diag_out_of_memory(whole->diag);
    if (first < self->diag.kept + self->diag.count)
        return diag_error(whole->diag, (location){0},
                          "the stock comes from set-up %zu, and %s cannot be followed: %s", number, program,
                          first->message);
    if (self->result.found.errors > 0)
        diag_warn(whole->diag, (location){0},
                  "the stock comes from set-up %zu, where %s has %zu error%s; check that program too", number,
                  program, self->result.found.errors, self->result.found.errors == 1 ? "" : "s");
    return true;
}

bool session_inherit_stock(session *self)
{
    earlier_run *earlier = memory_zeroed(sizeof *earlier);
    if (!earlier)
        return diag_out_of_memory(self->diag);
    bool sound = true;
    for (size_t number = 1; sound && number < self->job.setup.number; number++)
        sound = run_earlier(earlier, self, number);
    sound = sound && hand_over(earlier, self);
    outcome_clear(&earlier->result);
    mesh_free(&earlier->left);
    memory_free(earlier);
    return sound;
}
