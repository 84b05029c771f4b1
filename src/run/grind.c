/* tram grind: the plan, its sheet, and its program. */
#include "base/memory.h"
#include "grind/program.h"
#include "run/memory_file.h"
#include "verify/compare.h"

/* The moves and stops of the program as Tram runs it, to which the control's running of it is held. */
typedef struct {
    sink in;
    operation *ops;
    size_t count, capacity, matched;
    margins within;
    machine_state state;
    bool is_reading, differs, out_of_memory;
} record;

static bool is_same(const record *self, const operation *meant, const operation *read)
{
    return meant->kind == read->kind &&
           (!op_is_move(read) || (compare_poses(&self->within, &meant->move.to, &read->move.to) &&
                                  compare_feeds(&self->within, meant->move.feed, read->move.feed)));
}

/* A move is kept with the speed of the wheels in place of its sweep. One that goes nowhere is left out. */
static void put_on_record(sink *in, const operation *op)
{
    record *self = (record *)in;
    operation next = *op;
    const bool is_kept = op_is_move(op) ? pose_moved(&self->state.position, &op->move.to) != 0
                                        : op->kind == OP_STOP || op->kind == OP_END;
    const double speed = spindle_runs(&self->state.spindle) ? self->state.spindle.speed : 0;
    state_apply(&self->state, op);
    next.move.sweep = speed;
    if (is_kept && self->is_reading) {
        self->differs |= self->matched == self->count || !is_same(self, &self->ops[self->matched], op) ||
                         self->ops[self->matched].move.sweep != speed;
        self->matched += !self->differs;
    } else if (is_kept &&
               memory_make_room((void **)&self->ops, &self->capacity, self->count + 1, sizeof next)) {
        self->ops[self->count++] = next;
    } else {
        self->out_of_memory |= is_kept;
    }
}

static void run_script(session *self, const plan *made, sink *out)
{
    session_set_purpose(self, FOR_CONTROL);
    script text = {
        chain_start(&self->passes, &self->context, out), NULL, {&self->input, 1, 0}, .values = {0}};
    if (text.out)
        program_write(made, &text);
}

static void read_back(session *self, record *meant, const source *text)
{
    const dialect *language = dialect_named(self->post.dialect, self->diag, self->post.dialect_named_at);
    meant->is_reading = true;
    meant->state = state_at_start();
    if (language)
        read_program(&(reading){.language = language,
                                .exact = true,
                                .output = self->post.output,
                                .kind = KIND_MILL,
                                .job = &self->job,
                                .diag = self->diag,
                                .out = &meant->in},
                     text);
    self->result->verified =
        self->diag->errors == 0 &&
        ((!meant->differs && meant->matched == meant->count) ||
         diag_refuse(self->diag, (location){0},
                     "read-back: the program that the post '%s' wrote differs at its move %zu",
                     self->post.files.name, meant->matched + 1));
}

static void write_parametric(session *self, const plan *made, program_heading heading)
{
    record meant = {
        {put_on_record}, .within = margins_of(&self->post, &self->job.set), .state = state_at_start()};
    memory_file *kept = memory_file_new(self->input.name, self->diag);
    run_script(self, made, &meant.in);
    if (meant.out_of_memory)
        diag_out_of_memory(self->diag);
    if (kept && self->diag->errors == 0) {
        script text = {
            emitter_init(&self->writer, &self->post, &self->job.set, self->diag, &kept->in, heading),
            &self->writer,
            {&self->input, 1, 0},
            .values = {0}};
        if (emitter_use_macros(&self->writer, &self->macros))
            program_write(made, &text);
        if (memory_file_finish(kept, self->diag) && self->wanted->verify)
            read_back(self, &meant, &kept->file);
        session_finish(self);
        memory_file_publish(kept, self);
    }
    memory_file_free(kept);
    memory_free(meant.ops);
}

static void write_program(session *self, const plan *made)
{
    const program_heading heading = {.path = self->to.path ? self->to.path : "grind", .first_block = 3};
    /* The pass that guards the program must know what has been chosen. */
    self->job.set.grind.nu = made->wheel.nu;
    self->job.set.grind.gamma = made->wheel.gamma;
    /* The plan starts again whatever its stops may halt. */
    self->how.output = (target_match){.is_posted = true, .is_own = true};
    session_set_units(self, UNITS_MM);
    if (self->job.is_parametric && self->post.units == UNITS_INCH)
        diag_error(self->diag, (location){0}, "a parametric grinding program is written in mm");
    else if (self->job.is_parametric)
        write_parametric(self, made, heading);
    else if (session_start_verifier(self, NULL)) {
        page_sink *pages =
            output_start(&self->pages, self->file, self->verifier, self->job.set.output.line_end);
        run_script(self, made,
                   emitter_init(&self->writer, &self->post, &self->job.set, self->diag, pages, heading));
        session_end_program(self);
    }
}

void run_grind(const request *wanted, destination to, outcome *result, diagnostics *diag)
{
    session *self = session_new(wanted, NULL, to, result, diag);
    plan *made = memory_zeroed(sizeof *made);
    outcome_name(result->input, *wanted->job.file ? wanted->job.file : "grind");
    if (self && !(made && (self->input.name = memory_copy_string("grind"))))
        diag_out_of_memory(diag);
    else if (self && session_load_machine(self)) {
        self->input.text = span_of("");
        *made = (plan){.machine = &self->machine, .job = &self->job, .set = &self->job.set, .diag = diag};
        if (plan_make(made) && session_open_output(self)) {
            plan_write_sheet(made, &result->figures);
            if (*self->job.measured)
                plan_reset(made, &result->figures);
            write_program(self, made);
        }
    }
    memory_free(made);
    session_free(self);
}
