/* Transforms operations from the coordinates of an inner frame into those of the outer one. */
#ifndef IR_REFRAME_H
#define IR_REFRAME_H

#include "base/diag.h"
#include "ir/op.h"

typedef struct {
    const transform *frame;
    const pose *outer; /* where the tool is in the outer frame; `out` keeps it up to date */
    sink *out;
    diagnostics *diag;
    double tolerance;
    bool keeps_arcs; /* where they stay arcs in a plane of the machine */
} reframing;

/* The inner axes that one outer axis depends on. */
axis_set reframe_sources(const transform *frame, int axis);

/* False for a move that gives only part of what an outer axis depends on. */
bool reframe_can_place(const transform *frame, const pose *from, const pose *to);

/* `from` is where the tool is in the inner frame. Gives how many chords an arc has become; else 0. */
int reframe_put(const reframing *way, const pose *from, const operation *op);

#endif
