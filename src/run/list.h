/* `tram list`: the machines, posts, macros, materials, dialects, facts, passes and settings. */
#ifndef RUN_LIST_H
#define RUN_LIST_H

#include <stdio.h>

#include "base/diag.h"

void run_list(const char *what, FILE *stream, diagnostics *diag);

#endif
