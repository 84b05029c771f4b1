#include "run/observers.h"

static void copy_to(observer_place observer, const pass *self, const operation *op)
{
    sink_put(self->context->observers[observer], op);
    sink_put(self->out, op);
}

static void put_programmed(sink *in, const operation *op)
{
    copy_to(OBSERVE_PROGRAMMED, (const pass *)in, op);
}

static bool observes_programmed(const pass_context *context)
{
    return context->observers[OBSERVE_PROGRAMMED] != NULL;
}

const pass_kind view_before_pass = {"view-before",       "--report: draws the path as it was programmed",
                                    sizeof(pass),        put_programmed,
                                    observes_programmed, NULL};

static void put_intended(sink *in, const operation *op)
{
    copy_to(OBSERVE_INTENDED, (const pass *)in, op);
}

static bool observes_intended(const pass_context *context)
{
    return context->observers[OBSERVE_INTENDED] != NULL;
}

const pass_kind recheck_pass = {
    "recheck", "checks a corrected path again", sizeof(pass), put_intended, observes_intended, NULL};

static void put_corrected(sink *in, const operation *op)
{
    copy_to(OBSERVE_CORRECTED, (const pass *)in, op);
}

static bool observes_corrected(const pass_context *context)
{
    return context->observers[OBSERVE_CORRECTED] != NULL;
}

const pass_kind view_after_pass = {"view-after",       "--report: draws the corrected path",
                                   sizeof(pass),       put_corrected,
                                   observes_corrected, NULL};
