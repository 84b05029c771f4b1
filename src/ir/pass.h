/* The interface of a pass: a stage that takes operations and sends operations on. The passes are in correct/,
 * adapt/ and check/, and run/chain.c lists them in order. */
#ifndef IR_PASS_H
#define IR_PASS_H

#include "base/diag.h"
#include "base/sheet.h"
#include "ir/state.h"

typedef enum {
    FOR_CONTROL = 1, /* the path is to be written */
    FOR_CHECK = 2,   /* canned cycles and cutter compensation are expanded, and limits become findings */
    FOR_RECHECK = 4, /* a path on its way to the emitter is expanded as the control will run it */
    FOR_EDIT =
        8, /* the source's own text is to be edited, so nothing is adapted that a correction does not need */
} pass_purpose;

/* The places in the chain at which another stage can be given a copy of the path. */
typedef enum {
    OBSERVE_PROGRAMMED, /* before all corrections */
    OBSERVE_INTENDED,   /* where the tool is meant to go, before the machine's own errors are allowed for */
    OBSERVE_CORRECTED,  /* after all corrections */
    OBSERVER_COUNT
} observer_place;

/* For --correct interference: which contours under G41 or G42 have no fault, and so can be left to the
 * control. A reading beforehand finds that out. Starts zeroed. */
typedef struct {
    bool is_running;  /* this is that reading */
    bool is_watching; /* the moves are those of the last contour */
    bool *is_clear;   /* of each, in their order */
    size_t count, capacity;
} contour_survey;

/* What all passes of one run share. It must outlast them. */
typedef struct {
    pass_purpose purpose;
    /* In a check of a program for its own control, which may run it without the retracts that a post adds. */
    bool is_as_written;
    const struct machine *machine;
    const struct post *post;
    const struct job *job;
    const struct settings *set; /* the job's */
    const struct scene *scene;
    const struct macro_set *macros;
    struct cutting_data *forces;
    contour_survey *contours;
    const struct tool_forms *forms; /* NULL where the tools' sizes are not read from comments */
    struct tool_table *tools;       /* the job's */
    bool in_inches;                 /* the source is */

    diagnostics *diag;
    struct findings *found;
    sheet *figures;
    size_t *passed_on;               /* counts the blocks that go to the control unchecked */
    sink *observers[OBSERVER_COUNT]; /* each may be NULL */
} pass_context;

/* The first member of every pass's own state, which starts zeroed. */
typedef struct pass {
    sink in;
    sink *out;
    const pass_context *context;
    const struct pass_kind *kind;
    struct pass *next;   /* in its chain */
    machine_state state; /* after what has been sent */
} pass;

typedef struct pass_kind {
    const char *name, *purpose; /* for `tram list passes` */
    size_t size;                /* of its own state */
    void (*put)(sink *in, const operation *op);
    bool (*is_needed)(const pass_context *context); /* NULL for always */
    void (*release)(pass *base);                    /* frees what it has allocated; may be NULL */
} pass_kind;

/* Puts a pass, if it is needed, at the front of a chain whose operations so far went to `out`, and gives the
 * sink that they go to now. NULL, with an error, if memory runs out. An empty chain is NULL. */
sink *pass_prepend(pass **chain, const pass_kind *kind, const pass_context *context, sink *out);
void pass_free_chain(pass *chain);

static inline bool pass_is_checking(const pass *self)
{
    return self->context->purpose & (FOR_CHECK | FOR_RECHECK);
}

static inline bool pass_is_editing(const pass *self)
{
    return self->context->purpose == FOR_EDIT;
}

static inline void pass_send(pass *self, const operation *op)
{
    state_apply(&self->state, op);
    sink_put(self->out, op);
}

/* A rapid, or a line if there is a feed; nothing if the tool is there already. */
void pass_go(pass *self, location at, const pose *to, feed_rate feed);

#endif
