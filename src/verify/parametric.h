/* For read-back of a parametric program: where each move must end. The emitter is given the uncorrected
 * points, so the formulas are applied to them here. */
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
