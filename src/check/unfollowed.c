/* What a check cannot follow. Each such thing is listed as "not checked", and one that may cut keeps the
 * check from passing. The pass lists the words that change the path in a way that Tram does not simulate. */
#include <stdio.h>
#include <string.h>

#include "check/passes.h"

bool check_is_asked(const pass_context *context)
{
    const job *given = context->job;
    return *given->part || *given->stock || given->setup.inherits_stock || given->fixture_count > 0 ||
           (context->machine->kind == KIND_LATHE &&
            context->set->chuck.diameter + context->set->tailstock.diameter > 0);
}

static bool was_said(const diagnostics *diag, const char *message)
{
    for (size_t i = 0; i < diag->count; i++)
        if (strcmp(diag->kept[i].message, message) == 0)
            return true;
    return false;
}

void check_leave_out(const pass_context *context, location at, uint64_t number, const char *what,
                     omission kind)
{
    findings_unchecked(context->found, at, number, what);
    const bool is_asked = check_is_asked(context);
    if (kind == LEFT_OUT_STILL || !context->found->is_made || !(is_asked || context->found->stock.is_cut))
        return;
    char message[DIAG_MESSAGE_SIZE];
    snprintf(message, sizeof message, "this %s NOT checked, nor any other like it: %s",
             kind == LEFT_OUT_CUT ? "is" : "rapid is", what);
    if (was_said(context->diag, message))
        return;
    if (kind == LEFT_OUT_CUT && is_asked && context->found->is_verdict)
        diag_error(context->diag, at, "%s", message);
    else
        diag_warn(context->diag, at, "%s", message);
}

static void put(sink *in, const operation *op)
{
    const pass *self = (const pass *)in;
    if (op_is_carried(op) && op->carried.steers)
        check_leave_out(self->context, op->at, 1, op->carried.what, LEFT_OUT_CUT);
    sink_put(self->out, op);
}

const pass_kind unfollowed_pass = {
    "unfollowed", "in a check: lists the words that shape the path and are not followed",
    sizeof(pass), put,
    NULL,         NULL};
