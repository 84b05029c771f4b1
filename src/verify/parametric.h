/* What a parametric program must do: the emitter is given the points as programmed, and the formulas say
 * where the control is to take them. */
#ifndef VERIFY_PARAMETRIC_H
#define VERIFY_PARAMETRIC_H

#include "emit/post.h"
#include "ir/op.h"
#include "read/macro/macro.h"

/* Starts zeroed, but for the first three. */
typedef struct {
    const macro_set *macros;
    const post *post;
    diagnostics *diag;
    macro_inputs inputs;
    pose programmed; /* the last position */
    pose thread_from;
    move thread; /* the last move, as it was programmed */
    bool has_begun;
    double slack; /* by which the levels of the last hole, which are not corrected, may differ */
} expectation;

/* `now` is where the control is meant to be before it. */
operation expected_of(expectation *self, const operation *op, const pose *now);

#endif
