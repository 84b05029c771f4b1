#include "check/force_trace.h"

#include "base/memory.h"

enum { MOST_ROWS = 5000000 };

static bool add_row(const pass_context *context, const force_sample *row, location at)
{
    cutting_data *forces = context->forces;
    if (forces->trace_count == MOST_ROWS)
        return context->diag->errors == 0 &&
               diag_error(context->diag, at, "the trace would have more than %d rows; lower forces.rate",
                          MOST_ROWS);
    if (!memory_make_room((void **)&forces->trace, &forces->trace_capacity, forces->trace_count + 1,
                          sizeof *row))
        return diag_out_of_memory(context->diag);
    forces->trace[forces->trace_count++] = *row;
    return true;
}

static vec3 force_after(const load *found, double turns)
{
    const double step = fmod(turns / found->period, 1) * found->steps;
    return vec3_between(found->turn[(int)step % found->steps], found->turn[((int)step + 1) % found->steps],
                        step - floor(step));
}

void force_trace_add(force_trace *self, const pass_context *context, const cutting *cuts,
                     const cut_station *at, const load *found, location move_at)
{
    const double rate = context->set->forces.rate;
    const double now = self->start + 60 * cuts->minutes * at->share;
    force_sample row = {now, move_at.line, {0, 0, 0}, 0, 0};
    if (found)
        row = (force_sample){now, move_at.line, found->mean, found->peak, cutting_power(at, found)};
    if (rate == 0)
        add_row(context, &row, move_at);
    for (; rate > 0 && (double)self->samples <= now * rate && context->diag->errors == 0; self->samples++) {
        row.seconds = (double)self->samples / rate;
        row.force = found && row.seconds >= self->start
                        ? force_after(found, self->turns + (row.seconds - self->seconds) * at->speed / 60)
                        : (vec3){0, 0, 0};
        row.peak = vec3_length(row.force);
        add_row(context, &row, move_at);
    }
    self->turns = fmod(self->turns + (now - self->seconds) * at->speed / 60, 1);
    self->seconds = now;
}
