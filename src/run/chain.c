#include "run/chain.h"

#include "adapt/passes.h"
#include "base/memory.h"
#include "check/passes.h"
#include "correct/passes.h"
#include "run/observers.h"

/* A pass may make what a later one must still adapt: cutter compensation makes arcs, and an expanded canned
 * cycle makes feeds. */
static const struct {
    const pass_kind *kind;
    unsigned purposes;
} order[] = {
    {&earlier_marks_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&tool_comments_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&pass_through_pass, FOR_CONTROL},
    {&offsets_pass, FOR_CHECK},
    {&cutting_modes_pass, FOR_CHECK},
    {&unfollowed_pass, FOR_CHECK},
    {&tapping_pass, FOR_CHECK},
    {&tool_numbers_pass, FOR_CONTROL},
    {&tool_changes_pass, FOR_CONTROL},
    {&cutter_compensation_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&canned_cycles_pass, FOR_CONTROL | FOR_CHECK},
    {&canned_cycle_runs_pass, FOR_CONTROL},
    {&program_stops_pass, FOR_CONTROL},
    {&speed_limits_pass, FOR_CONTROL},
    {&view_before_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&tilt_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&interference_tilt_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&interference_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&missing_axes_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&kinematics_pass, FOR_CONTROL | FOR_CHECK},
    {&fit_arcs_pass, FOR_CONTROL},
    {&feed_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&forces_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    /* Later passes move the path only so that the machine will follow this one. */
    {&recheck_pass, FOR_CONTROL | FOR_EDIT},
    {&deflection_pass, FOR_CONTROL | FOR_EDIT},
    {&profile_pass, FOR_CONTROL | FOR_EDIT},
    {&slope_pass, FOR_CONTROL | FOR_EDIT},
    {&formulas_pass, FOR_CONTROL | FOR_EDIT},
    {&mark_pass, FOR_CONTROL | FOR_EDIT},
    {&view_after_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
    {&rollover_pass, FOR_CONTROL},
    {&feed_modes_pass, FOR_CONTROL},
    {&arcs_pass, FOR_CONTROL},
    {&reference_returns_pass, FOR_CONTROL},
    {&tool_call_words_pass, FOR_CONTROL},
    {&carried_words_pass, FOR_CONTROL},
    {&grinder_pass, FOR_CONTROL | FOR_CHECK},
    {&limits_pass, FOR_CONTROL | FOR_EDIT | FOR_CHECK},
};

sink *chain_start(pass **chain, const pass_context *context, sink *out)
{
    for (size_t left = COUNT(order); out && left > 0; left--)
        if (order[left - 1].purposes & context->purpose)
            out = pass_prepend(chain, order[left - 1].kind, context, out);
    return out;
}

const pass_kind *chain_kind(size_t index)
{
    return index < COUNT(order) ? order[index].kind : NULL;
}
