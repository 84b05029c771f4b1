/* Decides how the source is read for this machine: its unit, whether its rotary axes roll over, and what may
 * go unchanged to its own control. */
#include <string.h>

#include "base/memory.h"
#include "read/unit_guess.h"
#include "run/session.h"

static void settle_rollover(session *self, bool is_own)
{
    const operator_switch stated = self->job.set.input.rolls_over;
    const bool by_machine = stated == SWITCH_UNSTATED && is_own;
    self->how.rolls_over = by_machine ? self->machine.rolls_over : stated == SWITCH_ON ? ROTARY_AXES : 0;
    self->how.may_roll_over = by_machine                  ? self->machine.may_roll_over
                              : stated == SWITCH_UNSTATED ? ROTARY_AXES
                                                          : 0;
}

/* `needs_unit` where a wrong one would make the result wrong. */
static bool settle_unit(session *self, bool needs_unit)
{
    bool is_stated = false;
    if (!self->heading.lacks_unit || self->job.set.input.units != UNITS_UNSTATED)
        return true;
    self->how.likely_units = units_guess(&self->how, &self->input, &is_stated);
    self->heading.in_inches = self->how.likely_units == UNITS_INCH;
    return !needs_unit || is_stated || !self->heading.in_inches ||
           diag_error(self->diag, (location){.file = &self->input},
                      "this program states no unit, and its sizes, feeds or comments look like inches; say "
                      "which with --set input.units=inch or mm");
}

static bool has_corrections(const session *self)
{
    return self->job.corrections || self->macros.count > 0;
}

/* Mach3 has no post, and detection seldom tells GRBL from LinuxCNC. An edit needs only their common words. */
static bool is_of_kin(const session *self)
{
    return self->how.language->id < DIALECT_FANUC && span_among(span_of(self->post.dialect), "linuxcnc grbl");
}

bool session_is_own(const session *self)
{
    return self->post.dialect && (text_equal_any_case(self->post.dialect, self->how.language->name) ||
                                  (self->result->is_edit && is_of_kin(self)));
}

bool session_settle_reading(session *self, reading_purpose purpose)
{
    const bool is_posted = purpose == TO_POST;
    const settings *set = &self->job.set;
    const bool is_own = session_is_own(self);
    const bool is_corrected = has_corrections(self);
    target_match *match = &self->how.output;
    if (!builder_codes_load(&self->machine.codes, &self->machine.files, self->post.dialect, self->diag))
        return false;
    self->how.is_checked = purpose == TO_CHECK;
    self->how.codes = &self->machine.codes;
    self->how.chain = &self->machine.chain;
    settle_rollover(self, is_own);
    *match = (target_match){.is_posted = is_posted, .is_own = is_posted && is_own};
    self->heading = read_heading(&self->how, &self->input);
    const bool has_arguments = self->job.variable_count > 0;
    self->how.calls_routine =
        has_arguments && self->heading.is_subprogram && dialect_has(self->how.language, HAS_O_WORDS);
    if (self->how.calls_routine)
        self->heading = read_heading(&self->how, &self->input);
    match->keeps_unit = match->is_own && self->heading.lacks_unit && set->input.units == UNITS_UNSTATED &&
                        set->output.units == UNITS_UNSTATED;
    if (!settle_unit(self, purpose != TO_DUMP && (!match->keeps_unit || is_corrected)))
        return false;
    match->keeps_words = match->is_own && (set->output.units == UNITS_UNSTATED ||
                                           (set->output.units == UNITS_INCH) == self->heading.in_inches);
    match->keeps_feeds = match->keeps_words && !job_corrects(&self->job, CORRECT_FEED);
    self->heading.needs_caller &= match->keeps_words && !is_corrected && !has_arguments;
    self->how.passes_whole = self->heading.needs_caller ? "a subprogram that depends on its caller" : NULL;
    return true;
}

/* Drops all that a refused translation has made. */
static bool start_over(session *self)
{
    drawing_free(self->drawn);
    pass_free_chain(self->passes);
    checker_free(self->checks);
    readback_free(self->verifier);
    draft_close(self->file);
    self->drawn = NULL;
    self->passes = NULL;
    self->checks = NULL;
    self->verifier = NULL;
    self->file = NULL;
    self->reported = 0;
    memset(&self->pages, 0, sizeof self->pages);
    findings_free(&self->result->found);
    sheet_free(&self->result->figures);
    self->result->found = (findings){0};
    self->result->figures = (sheet){0};
    self->result->passed_on = 0;
    return session_open_output(self);
}

/* After a refusal, leaves more to the control: the frames, or the whole program if the reader has asked for
 * that. False if neither would help. */
static bool leave_more_to_control(session *self, const char *wish)
{
    reading *how = &self->how;
    if (how->passes_whole || self->diag->is_out_of_memory)
        return false;
    if (!how->keeps_frames && read_needs_kept_frames(how, &self->input)) {
        how->keeps_frames = true;
    } else if (wish) {
        how->passes_whole = wish;
        self->heading.needs_caller = true;
    } else {
        return false;
    }
    return !self->diag->is_out_of_memory;
}

/* Only a refusal leads to another reading, so any other program is read once, and has its frames applied and
 * checked. */
void session_post(session *self)
{
    diagnostics *diag = self->diag;
    const size_t messages = diag->count;
    const size_t warnings = diag->warnings;
    if (!self->how.output.keeps_words || has_corrections(self) || self->wanted->saved_stock ||
        diag->errors > 0) {
        session_translate(self);
        return;
    }
    job *as_given = memory_zeroed(sizeof *as_given);
    if (!as_given) {
        diag_out_of_memory(diag);
        return;
    }
    *as_given = self->job;
    const char *wish = NULL;
    self->how.wish_for_own_text = &wish;
    for (session_translate(self); diag->errors > 0; session_translate(self)) {
        self->job = *as_given;
        if (!leave_more_to_control(self, wish))
            break;
        wish = NULL;
        diag_clear(diag);
        diag->count = messages;
        diag->warnings = warnings;
        if (!start_over(self))
            break;
    }
    self->how.wish_for_own_text = NULL;
    memory_free(as_given);
}
