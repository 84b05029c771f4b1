/* The passes that fit a path to what the control and the machine can do. Each is the file of its name. */
#ifndef ADAPT_PASSES_H
#define ADAPT_PASSES_H

#include "emit/post.h"
#include "ir/pass.h"
#include "setup/job.h"
#include "setup/machine.h"

extern const pass_kind pass_through_pass, carried_words_pass, tool_changes_pass, tool_call_words_pass,
    tool_comments_pass, tool_numbers_pass, cutter_compensation_pass, canned_cycles_pass,
    canned_cycle_runs_pass, program_stops_pass, speed_limits_pass, missing_axes_pass, fit_arcs_pass,
    arcs_pass, feed_modes_pass, reference_returns_pass;
/* In rotary/. */
extern const pass_kind kinematics_pass, rollover_pass;

#endif
