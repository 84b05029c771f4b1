/* What Tram is told of a job. */
#ifndef CRASHES_CRASH_MODELS_H
#define CRASHES_CRASH_MODELS_H

#include "crashes/crash_job.h"

/* Writes the STL files into the present folder. Gives the flags for them, the stock and the tools, for the
 * caller to free. */
char *crash_describe(const crash_job *job);

#endif
