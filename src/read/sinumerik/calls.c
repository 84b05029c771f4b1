/* Sinumerik subprograms: calling one, the modal call (MCALL), and the end or return (M2, M17, M30, RET). */
#include <string.h>

#include "read/sinumerik/sinumerik.h"

static bool is_subprogram(const sinumerik *self)
{
    const char *dot = strrchr(self->core.lines->main->name, '.');
    return !self->core.how.exact && (self->is_subprogram || (dot && text_equal_any_case(dot, ".spf")));
}

void sinumerik_end(sinumerik *self, bool returns)
{
    if (flow_open_call(self->core.lines))
        sinumerik_return(self);
    else if (returns || is_subprogram(self))
        flow_end_subprogram(&self->core);
    else
        flow_end_program(&self->core);
}

call_result sinumerik_call_program(sinumerik *self, const routine_call *call, int repeats)
{
    self->arriving = *call;
    call_result result = flow_call(self->core.lines, FLOW_PROGRAM, call->name, repeats, true);
    self->core.ended |= result == CALL_FAILED;
    return result;
}

void sinumerik_run_modal_call(sinumerik *self)
{
    size_t calls = self->core.lines->calls;
    if (self->modal != MCALL_ON || (self->modal_level != SIZE_MAX && calls > self->modal_level))
        return;
    self->modal_level = calls;
    if (sinumerik_is_canned_cycle(&self->modal_call))
        sinumerik_drill(self, &self->modal_call);
    else
        sinumerik_call_program(self, &self->modal_call, 1);
}
