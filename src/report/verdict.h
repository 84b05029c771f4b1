/* The findings and measurements of a check, as text and as JSON. */
#ifndef REPORT_VERDICT_H
#define REPORT_VERDICT_H

#include "check/findings.h"
#include "report/json.h"
#include "report/text_out.h"

void verdict_print(const findings *found, text_out *out);
/* Only what a correction did, and the stock that it leaves. */
void verdict_print_correction(const findings *found, text_out *out);
/* Adds its keys to an open object. */
void verdict_write(const findings *found, json *out);

/* Each reason once, with the lines that it holds for. */
void verdict_visit_unchecked(const findings *found,
                             void (*visit)(void *context, const char *what, const char *lines),
                             void *context);
void verdict_say_time(text_out *out, double seconds);

/* In the program's unit, and rounded up, as it is shown. */
static inline double verdict_stickout(const findings *found, const tool_use *use)
{
    const double steps = found->in_inches ? 1000 : 100;
    return ceil(findings_scaled(found, use->stickout) * steps - 0.1) / steps + 0.0;
}

#endif
