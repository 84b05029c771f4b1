/* Joins the stages for one run of a command. */
#ifndef RUN_RUN_H
#define RUN_RUN_H

#include "read/reader.h"
#include "report/outcome.h"

typedef struct {
    const char *machine, *post; /* NULL where not given */
    const dialect *language;    /* NULL to detect it */
    bool verify;
    const char *picture, *table, *trace, *page;
    const char *saved_stock; /* NULL where not asked for */
    void (*progress)(void *context, double share);
    void *progress_context;
    job job;
} request;

/* A file; else a stream; else nowhere. */
typedef struct {
    const char *path;
    FILE *stream;
} destination;

/* session.c: writes only the page, if one is asked for. */
void run_nothing(const request *wanted, const char *input, outcome *result, diagnostics *diag);
/* programs.c */
void run_post(const request *wanted, const char *input, destination to, outcome *result, diagnostics *diag);
void run_forces(const request *wanted, const char *input, outcome *result, diagnostics *diag);
void run_dump(const request *wanted, const char *input, destination to, outcome *result, diagnostics *diag);

/* check.c */
void run_check(const request *wanted, const char *input, outcome *result, diagnostics *diag);
/* correct.c */
void run_correct(const request *wanted, const char *input, destination to, outcome *result,
                 diagnostics *diag);
/* macro.c */
void run_macro(const request *wanted, const char *name, destination to, outcome *result, diagnostics *diag);
/* grind.c */
void run_grind(const request *wanted, destination to, outcome *result, diagnostics *diag);
/* fit_part.c */
void run_fit_part(const request *wanted, const char *input, outcome *result, diagnostics *diag);
/* studies.c */
void run_fit(const request *wanted, const char *kind, const char *table, outcome *result, diagnostics *diag);
void run_surface(const request *wanted, outcome *result, diagnostics *diag);

#endif
