/* The passes that `--correct` switches on. Each is the file of its name; formulas_pass also serves --correct
 * centres. */
#ifndef CORRECT_PASSES_H
#define CORRECT_PASSES_H

#include "check/findings.h"
#include "emit/post.h"
#include "ir/pass.h"
#include "read/macro/macro.h"
#include "setup/job.h"
#include "setup/machine.h"
#include "setup/models/scene.h"

extern const pass_kind tilt_pass, interference_tilt_pass, interference_pass, feed_pass, deflection_pass,
    profile_pass, slope_pass, formulas_pass, mark_pass, earlier_marks_pass;

#endif
