/* The passes that look for faults and change nothing. Each is the file of its name. Collisions are sought
 * after the last pass, in motion/. */
#ifndef CHECK_PASSES_H
#define CHECK_PASSES_H

#include "check/findings.h"
#include "emit/post.h"
#include "ir/pass.h"
#include "setup/job.h"
#include "setup/machine.h"

extern const pass_kind offsets_pass, cutting_modes_pass, unfollowed_pass, tapping_pass, forces_pass,
    grinder_pass, limits_pass;

/* unfollowed.c: whether the user has given anything to check the path against. */
bool check_is_asked(const pass_context *context);

/* With something to check against, a rapid that is left out is warned of, and a cut is an error. */
typedef enum { LEFT_OUT_STILL, LEFT_OUT_RAPID, LEFT_OUT_CUT } omission;

/* Lists something as not checked. `number` is as in a faulty_move.
 */
void check_leave_out(const pass_context *context, location at, uint64_t number, const char *what,
                     omission kind);

/* A finding in a check; else an error or a warning. */
#define COMPLAIN(self, seen, ...)                                                                     \
    (pass_is_checking(&(self)->base) ? findings_add((self)->base.context->found, (seen), __VA_ARGS__) \
     : (seen)->is_warning            ? diag_warn((self)->base.context->diag, (seen)->at, __VA_ARGS__) \
                                     : (void)diag_refuse((self)->base.context->diag, (seen)->at, __VA_ARGS__))

#endif
