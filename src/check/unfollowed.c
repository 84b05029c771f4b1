/* Some words change the path on the control in a way that Tram does not simulate. This lists each of them as
 * "not checked". */
#include "check/passes.h"

static void put(sink *in, const operation *op)
{
    const pass *self = (const pass *)in;
    if (op_is_carried(op) && op->carried.steers)
        findings_unchecked(self->context->found, op->at, 1, op->carried.what);
    sink_put(self->out, op);
}

const pass_kind unfollowed_pass = {
    "unfollowed", "in a check: lists the words that shape the path and are not followed",
    sizeof(pass), put,
    NULL,         NULL};
