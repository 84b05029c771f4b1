/* The result of a run, as a summary for people and as JSON for scripts. */
#ifndef REPORT_OUTCOME_H
#define REPORT_OUTCOME_H

#include "base/diag.h"
#include "base/platform.h"
#include "base/sheet.h"
#include "check/findings.h"
#include "edit/editor.h"

/* A name is empty, or NULL, where the run did not get so far. */
typedef struct {
    char input[PATH_SIZE], output[PATH_SIZE], machine[PATH_SIZE], post[PATH_SIZE];
    const char *dialect, *units;
    bool detected, guessed, verified, written;
    uint64_t lines;
    size_t passed_on; /* blocks with something that went to the control unchecked */
    bool is_check, is_forces, is_edit, is_fit;
    edit_counts edit;
    findings found;
    sheet figures;
} outcome;

void outcome_clear(outcome *result);
/* Keeps a name in a form that is safe to print. */
void outcome_name(char kept[PATH_SIZE], const char *name);

typedef struct {
    size_t errors, warnings;
} outcome_tally;

outcome_tally outcome_count(const outcome *result, const diagnostics *diag);
/* A check's verdict. */
const char *outcome_check_words(const outcome *result, const diagnostics *diag);

void report_diagnostics(const diagnostics *diag, FILE *stream);
void report_summary(const outcome *result, const diagnostics *diag, FILE *stream);
void report_json(const outcome *result, const diagnostics *diag, FILE *stream);

#endif
