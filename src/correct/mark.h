/* Keeps one error from being corrected twice. */
#ifndef CORRECT_MARK_H
#define CORRECT_MARK_H

#include "correct/passes.h"

/* False, with a refusal, if two of the job's corrections take out one error. */
bool mark_allows(const job *given, const macro_set *macros, diagnostics *diag);

#endif
