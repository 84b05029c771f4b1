/* Passes that change nothing, and copy each operation to the collision check or to the report. */
#ifndef RUN_OBSERVERS_H
#define RUN_OBSERVERS_H

#include "ir/pass.h"

extern const pass_kind view_before_pass, recheck_pass, view_after_pass;

#endif
