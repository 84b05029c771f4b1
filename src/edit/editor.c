#include "edit/editor.h"

#include "edit/insertions.h"
#include "edit/proof.h"
#include "edit/rewrite/rewrite.h"

enum { PATIENT_ROUNDS = 3, MOST_ROUNDS = 48 };

struct editor {
    const pass_context *context;
    reading how;
    const wording *spelling;
    house_style style;
    corrected_path path;
    additions added;
    insertions inserted;
    growing_text made, bytes;
    claims places;
    edited_text text;
    draft_block scratch;
    /* For the readings after the first, which must not repeat its messages. */
    job job;
    diagnostics quiet;
    rewriter writer;
};

editor *editor_new(const pass_context *context, reading *how, const source *file)
{
    const dialect_id id = how->language->id;
    editor *self = memory_zeroed(sizeof *self);
    if (self) {
        self->context = context;
        self->spelling = id < DIALECT_SINUMERIK    ? &iso_wording
                         : id == DIALECT_SINUMERIK ? &sinumerik_wording
                                                   : &klartext_wording;
        self->scratch.spelling = self->spelling;
        self->scratch.style = &self->style;
        self->path = (corrected_path){
            .job = context->job,
            .machine = context->machine,
            .file = file,
            .diag = context->diag,
            .gate = {.parser = self->spelling->grammar->parser_new(how->language), .edited = &self->scratch}};
        self->places = (claims){&self->path.traced, file, &self->made, context->diag, .count = 0};
        corrected_path_start(&self->path);
    }
    if (!self || !self->path.gate.parser || self->path.traced.has_failed) {
        diag_out_of_memory(context->diag);
    } else if (additions_start(&self->added, context->post, context->set,
                               context->macros->is_parametric ? context->macros : NULL, context->diag) &&
               additions_fit(&self->added, file)) {
        self->style = house_style_of(file, self->path.gate.parser, &self->scratch);
        how->watcher = &self->path.traced.watcher;
        how->is_edited = true;
        how->outlines_cycles =
            !context->macros->is_parametric && !job_corrects(context->job, CORRECT_INTERFERENCE) &&
            !job_corrects(context->job, CORRECT_FEED) && !job_corrects(context->job, CORRECT_DEFLECTION);
        self->path.keeps_cycles = how->outlines_cycles;
        self->how = *how;
        return self;
    }
    editor_free(self);
    return NULL;
}

void editor_free(editor *self)
{
    if (!self)
        return;
    memory_free(self->path.gate.parser);
    corrected_path_free(&self->path);
    additions_free(&self->added);
    insertions_free(&self->inserted);
    growing_text_free(&self->made);
    growing_text_free(&self->bytes);
    claims_free(&self->places);
    edited_text_free(&self->text);
    memory_free(self);
}

sink *editor_takes_corrected(editor *self)
{
    return &self->path.in;
}

sink *editor_takes_source(editor *self, sink *first_pass)
{
    self->path.gate.out = first_pass;
    return first_pass ? &self->path.gate.in : NULL;
}

static const reading *quietly(editor *self)
{
    diag_clear(&self->quiet);
    self->job = *self->context->job;
    self->how.job = &self->job;
    self->how.diag = &self->quiet;
    return &self->how;
}

/* A cycle whose own moves are wrong is expanded, unless its contour alone has been corrected. */
static bool expand_wrong_cycles(editor *self)
{
    const trace *traced = &self->path.traced;
    for (uint32_t i = 0; i < traced->nest_count; i++) {
        const nest *contour = &traced->nests[i];
        const block_run *closing =
            contour->end_run < traced->run_count ? &traced->runs[contour->end_run] : NULL;
        if (contour->kind >= NEST_FINISHING && closing && closing->is_closing && closing->is_restated &&
            (contour->kind == NEST_FINISHING || !self->how.outlines_cycles) &&
            !claims_expand(&self->places, i))
            return false;
    }
    return true;
}

static claims_verdict rewrite(editor *self)
{
    if (!expand_wrong_cycles(self))
        return CLAIMS_FAILED;
    memset(&self->writer, 0, offsetof(rewriter, open));
    self->writer.definition.spelling = NULL;
    self->writer.path = &self->path;
    self->writer.made = &self->made;
    self->writer.parametric = self->context->macros->is_parametric ? &self->added : NULL;
    self->made.length = 0;
    rewrite_program(&self->writer, quietly(self), self->spelling, &self->style);
    if (self->made.has_failed || self->quiet.is_out_of_memory) {
        diag_out_of_memory(self->context->diag);
        return CLAIMS_FAILED;
    }
    return self->context->diag->errors > 0 ? CLAIMS_FAILED : claims_settle(&self->places);
}

static const diagnostic *first_error(const diagnostics *diag)
{
    for (size_t i = 0; i < diag->count; i++)
        if (diag->kept[i].cost != FAULT_NONE)
            return &diag->kept[i];
    return NULL;
}

static void refuse(const editor *self, const step *wrong, const char *flaw)
{
    const diagnostic *error = first_error(&self->quiet);
    location at = wrong ? self->path.traced.runs[wrong->run].at : (location){.file = self->path.file};
    if (error && !wrong && edited_text_origin(&self->text, error->line).file)
        at = edited_text_origin(&self->text, error->line);
    diag_refuse(self->context->diag, at,
                "this cannot be edited to follow the corrected path (once edited, %s); leave it out with "
                "--only, or write "
                "the program anew with `tram post`",
                error ? error->message : flaw);
}

typedef enum { EDIT_PROVED, EDIT_AGAIN, EDIT_FAILED } edit_verdict;

/* The operator may set the block-delete switch either way, unless the job says which. */
static edit_verdict prove_skipping(editor *self, proof *judge)
{
    diagnostics *diag = self->context->diag;
    const bool was_on = self->context->set->input.block_delete == SWITCH_ON;
    const reading *how = quietly(self);
    self->job.set.input.block_delete = was_on ? SWITCH_OFF : SWITCH_ON;
    const location strays = proof_read_skipping(judge, how);
    if (judge->has_failed || self->quiet.is_out_of_memory)
        diag_out_of_memory(diag);
    else if (strays.file && settings_is_given(self->context->set, "input.block-delete"))
        diag_warn(diag, strays,
                  "with the block-delete switch %s, this block will NOT move as it did; keep the switch %s",
                  was_on ? "off" : "on", was_on ? "on" : "off");
    else if (strays.file)
        diag_refuse(diag, strays,
                    "once corrected, this block depends on one that starts with /, and would go astray if "
                    "that were skipped; "
                    "say how the switch will stand, with --set input.block-delete=off or on");
    return diag->errors == 0 ? EDIT_PROVED : EDIT_FAILED;
}

static edit_verdict prove(editor *self, int round)
{
    const pass_context *context = self->context;
    const double least = pow(10, -fmax(self->style.decimals, context->post->units == UNITS_INCH ? 4 : 3));
    expectation computed = {context->macros, context->post, &self->quiet, .has_begun = false};
    proof judge = {.path = &self->path,
                   .text = &self->text,
                   .parametric = self->writer.parametric ? &computed : NULL,
                   .slack = least * unit_in_mm(context->post->units) + context->set->tolerance / 2,
                   .is_eager = round >= PATIENT_ROUNDS};
    if (round == 0) {
        self->inserted =
            (insertions){&self->path, &self->added, context->macros, self->how.language->longest_line,
                         .has_marks = self->writer.open[0].edited.ends_with_mark};
        insertions_place(&self->inserted);
    }
    judge.has_failed = !edited_text_make(&self->text, &self->places, self->inserted.list,
                                         self->writer.parametric ? INSERTION_COUNT : 1);
    judge.has_failed |= insertions_have_failed(&self->inserted);
    if (!judge.has_failed)
        proof_read(&judge, quietly(self));
    if (judge.has_failed || self->quiet.is_out_of_memory) {
        diag_out_of_memory(context->diag);
        return EDIT_FAILED;
    }
    if (!judge.first_wrong && self->quiet.errors == 0)
        return prove_skipping(self, &judge);
    if (judge.restated > 0 && round + 1 < MOST_ROUNDS)
        return EDIT_AGAIN;
    refuse(self, judge.first_wrong, judge.flaw);
    return EDIT_FAILED;
}

static void warn(editor *self)
{
    diagnostics *diag = self->context->diag;
    scope_warn_of_idle_blocks(&self->path);
    if (self->writer.first_literal.file)
        diag_warn(diag, self->writer.first_literal,
                  "a number stands for a variable's present value here; if that value changes, correct the "
                  "source again");
    if (self->writer.first_deletable.file && !settings_is_given(self->context->set, "input.block-delete"))
        diag_warn(
            diag, self->writer.first_deletable,
            "the correction holds with the block-delete switch off; for on, use --set input.block-delete=on");
}

static bool finish(editor *self, span *bytes, edit_counts *tally)
{
    const edited_text *text = &self->text;
    const bool is_changed = text->change_count > (self->writer.parametric || !*self->path.mark ? 0 : 1);
    *tally = (edit_counts){.lines = text->line_count - !is_changed, .untouched = self->path.gate.untouched};
    if (is_changed) {
        tally->changed = text->changed;
        tally->added = text->added;
        tally->removed = text->removed;
        warn(self);
    } else {
        diag_warn(self->context->diag, (location){0},
                  "the correction changes no word, so the program is written as it was");
    }
    for (const claim *next = self->places.list; next < self->places.list + self->places.count; next++)
        tally->expanded += next->end_run > next->first_run + 1;
    const bool is_made = source_rewrite(self->path.file, text->changes, is_changed ? text->change_count : 0,
                                        text->text.bytes, &self->bytes);
    *bytes = growing_text_span(&self->bytes, 0, self->bytes.length);
    return is_made ? self->context->diag->errors == 0 : diag_out_of_memory(self->context->diag);
}

bool editor_edit(editor *self, span *bytes, edit_counts *tally)
{
    diagnostics *diag = self->context->diag;
    if (diag->errors > 0 || !corrected_path_finish(&self->path))
        return false;
    if (!self->path.gate.has_been_inside &&
        self->context->job->only.tool_count + self->context->job->only.range_count > 0)
        return diag_error(diag, (location){.file = self->path.file},
                          "no move of this program is within --only");
    for (int round = 0, tries = 0; tries < MOST_ROUNDS * TRACE_DEEPEST; tries++) {
        const claims_verdict claimed = rewrite(self);
        const edit_verdict proved = claimed == CLAIMS_AGREE    ? prove(self, round++)
                                    : claimed == CLAIMS_FAILED ? EDIT_FAILED
                                                               : EDIT_AGAIN;
        if (proved != EDIT_AGAIN)
            return proved == EDIT_PROVED && finish(self, bytes, tally);
    }
    refuse(self, NULL, "its loops and calls would still differ from run to run");
    return false;
}
