/* tram forces --trace: the forces against time, as CSV. The time is that at feed, with dwells; rapids take
 * none. */
#ifndef CHECK_FORCE_TRACE_H
#define CHECK_FORCE_TRACE_H

#include "stock/cutting_load.h"

/* Starts zeroed. */
typedef struct {
    double start;          /* of the present move, in seconds */
    double seconds, turns; /* at the last station */
    uint64_t samples;
} force_trace;

/* Adds the rows up to a station to `cutting_data.trace`. `found` is NULL in the air. */
void force_trace_add(force_trace *self, const pass_context *context, const cutting *cuts,
                     const cut_station *at, const load *found, location move_at);

#endif
