/* Decides how the source is read for this machine: its unit, whether its rotary axes roll over, and what may
 * go unchanged to its own control. */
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

bool session_settle_reading(session *self, reading_purpose purpose)
{
    const bool is_posted = purpose == TO_POST;
    const settings *set = &self->job.set;
    const bool is_own =
        self->post.dialect && text_equal_any_case(self->post.dialect, self->how.language->name);
    const bool is_corrected = self->job.corrections || self->macros.count > 0;
    target_match *match = &self->how.output;
    settle_rollover(self, is_own);
    *match = (target_match){.is_posted = is_posted, .is_own = is_posted && is_own};
    self->heading = read_heading(&self->how, &self->input);
    match->keeps_unit = match->is_own && self->heading.lacks_unit && set->input.units == UNITS_UNSTATED &&
                        set->output.units == UNITS_UNSTATED;
    if (!settle_unit(self, purpose != TO_DUMP && (!match->keeps_unit || is_corrected)))
        return false;
    match->keeps_words = match->is_own && (set->output.units == UNITS_UNSTATED ||
                                           (set->output.units == UNITS_INCH) == self->heading.in_inches);
    match->keeps_feeds = match->keeps_words && !job_corrects(&self->job, CORRECT_FEED);
    self->how.passes_whole = match->keeps_words && !is_corrected && self->heading.needs_caller;
    self->heading.needs_caller = self->how.passes_whole;
    return true;
}
