/* tram fit part: gathers a program's cuts, and has the model fitted to them. */
#include "study/fit_part.h"
#include "adapt/passes.h"
#include "base/memory.h"
#include "run/session.h"

typedef struct {
    sink in;
    const session *run;
    placement where;
    assembly cutter;
    cut_log cuts;
    location at;
    bool is_mounted, has_cutter;
    location left_out; /* the first cut by a tool of unknown size */
} gatherer;

/* A machine without rotary axes leaves a tilted plane's moves in that plane. */
static void take_leg(void *context, const leg *part)
{
    gatherer *self = context;
    const placement *where = &self->where;
    const transform *tilt = &where->state.tilt.frame;
    leg placed = *part;
    if (where->chain.count == 0 && state_is_tilted(&where->state))
        placed =
            (leg){{vec3_add(transform_point(tilt, vec3_sub(part->move.from, where->shift)), where->shift),
                   transform_direction(tilt, part->move.way), transform_direction(tilt, part->move.axis)},
                  transform_direction(tilt, part->last_axis)};
    cut_log_add(&self->cuts, &placed, self->at);
}

/* A tap, and a tool with an allowance, are meant to enter the model. */
static void take_cut(gatherer *self, const operation *op)
{
    const placement *where = &self->where;
    if (!self->is_mounted) {
        self->has_cutter =
            assembly_mount(&self->cutter, where, &self->run->setup, &self->run->job.set, 0, self->run->diag);
        if (self->has_cutter)
            cut_log_mount(&self->cuts, &self->cutter, &self->cutter.sizes);
    }
    self->is_mounted = true;
    self->at = op->at;
    if (!self->has_cutter)
        self->left_out = self->left_out.line ? self->left_out : op->at;
    else if (op->move.feed.mode != FEED_THREAD && self->cutter.sizes.allowance == 0 &&
             !placement_doubt(where, &op->move.to) && placement_knows_way(where, &op->move.to))
        legs_of_move(where, op, false, take_leg, self);
}

static void put(sink *in, const operation *op)
{
    gatherer *self = (gatherer *)in;
    if (op_is_move(op) && op_cuts(op))
        take_cut(self, op);
    self->is_mounted &= op->kind != OP_TOOL_CHANGE && op->kind != OP_TOOL_DATA;
    placement_apply(&self->where, op);
}

/* Without a machine, a plain mill for the program's control stands in. */
static bool load_program(session *self, request *wanted, char name[CATALOG_NAME_SIZE])
{
    if (wanted->machine || *self->job.setup.machine)
        return session_load_machine(self) && session_load_input(self);
    if (!session_load_input(self))
        return false;
    snprintf(name, CATALOG_NAME_SIZE, self->how.kind == KIND_LATHE ? "lathe-%s" : "mill-%s",
             self->how.language->name);
    wanted->machine = catalog_has(CATALOG_MACHINES, name, (location){0}) ? name
                      : self->how.language->id == DIALECT_APT            ? "mill-linuxcnc"
                                                                         : "router-grbl";
    return session_load_machine(self);
}

static bool load_all(session *self, request *wanted, char name[CATALOG_NAME_SIZE])
{
    job *given = &self->job;
    if (!*given->part)
        return diag_error(self->diag, (location){0}, "name the model with --part");
    given->set.part.turn.given = given->set.part.move.given = false;
    given->fixture_count = 0;
    *given->stock = '\0';
    self->simulates = true;
    return load_program(self, wanted, name) &&
           ((self->machine.kind != KIND_LATHE && !self->machine.is_grinder) ||
            diag_error(self->diag, (location){0},
                       "a part is fitted to a mill's cuts; on a lathe lay its axis along Z with part.turn, "
                       "and its face with part.move")) &&
           session_settle_reading(self, TO_CHECK) && session_load_tools(self) &&
           scene_load(&self->setup, given, false, self->diag);
}

static void gather(session *self, gatherer *cuts)
{
    const pass_kind *const last_first[] = {&canned_cycles_pass, &cutter_compensation_pass,
                                           &tool_comments_pass};
    sink *first = &cuts->in;
    cuts->in.put = put;
    cuts->run = self;
    placement_start(&cuts->where, &self->machine, &self->job);
    session_set_purpose(self, FOR_CHECK);
    self->context.is_as_written = true;
    for (size_t i = 0; first && i < COUNT(last_first); i++)
        first = pass_prepend(&self->passes, last_first[i], &self->context, first);
    session_read_through(self, first);
    findings_free(&self->result->found);
}

static void fit_to_cuts(session *self, gatherer *gathered)
{
    if (gathered->cuts.out_of_memory)
        diag_out_of_memory(self->diag);
    else if (gathered->cuts.count == 0)
        diag_error(self->diag, gathered->left_out,
                   gathered->left_out.line
                       ? "this cuts with a tool whose size is not known; give it with --tool or --tools"
                       : "this program has no cut at a known place to fit the model to");
    else if (gathered->left_out.line)
        diag_warn(self->diag, gathered->left_out,
                  "cuts with a tool whose size is not known are left out of the fit");
    if (self->diag->errors == 0)
        fit_part(&(study){&self->job, &self->result->figures, self->diag}, &self->setup.part.surface,
                 &gathered->cuts);
}

void run_fit_part(const request *wanted, const char *input, outcome *result, diagnostics *diag)
{
    struct {
        request wanted;
        char machine[CATALOG_NAME_SIZE];
        gatherer gathered;
    } *own = memory_zeroed(sizeof *own);
    if (!own) {
        diag_out_of_memory(diag);
        return;
    }
    own->wanted = *wanted;
    result->is_fit = true;
    session *self = session_new(&own->wanted, input, (destination){0}, result, diag);
    if (self && load_all(self, &own->wanted, own->machine)) {
        gather(self, &own->gathered);
        if (diag->errors == 0)
            fit_to_cuts(self, &own->gathered);
        session_finish(self);
    }
    session_free(self);
    cut_log_free(&own->gathered.cuts);
    memory_free(own);
}
