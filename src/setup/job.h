/* The job: settings, tools, part, stock and corrections, as given by flags or a job file. */
#ifndef SETUP_JOB_H
#define SETUP_JOB_H

#include "base/platform.h"
#include "setup/settings.h"
#include "setup/tools/tools.h"

typedef enum {
    CORRECT_TILT,
    CORRECT_INTERFERENCE,
    CORRECT_FEED,
    CORRECT_DEFLECTION,
    CORRECT_PROFILE,
    CORRECT_SLOPE,
    CORRECT_CENTRES,
    CORRECTION_COUNT
} correction;

enum { JOB_MOST_FIXTURES = 16, JOB_MOST_MACROS = 3, JOB_MOST_LIMITS = 32 };

/* What --only limits the corrections to: any of the tools, within any of the ranges of lines. An empty list
 * is no limit. */
typedef struct {
    char tools[JOB_MOST_LIMITS][TOOL_NAME_SIZE]; /* numbers or names */
    struct {
        uint32_t first, last;
    } lines[JOB_MOST_LIMITS];
    size_t tool_count, range_count;
} correction_scope;

enum { JOB_MOST_VARIABLES = 128, JOB_VARIABLE_NAME_SIZE = 64 };

typedef struct job {
    settings set;
    tool_table tools;
    unsigned corrections; /* one bit each */
    char file[PATH_SIZE], part[PATH_SIZE], stock[PATH_SIZE], material[PATH_SIZE], trials[PATH_SIZE],
        measured[PATH_SIZE], library[PATH_SIZE]; /* empty where not given */
    char fixtures[JOB_MOST_FIXTURES][PATH_SIZE];
    model_place fixture_places[JOB_MOST_FIXTURES]; /* as far as a job file gives them */
    size_t fixture_count;
    char macros[JOB_MOST_MACROS][PATH_SIZE]; /* the other corrections, in their order */
    size_t macro_count;
    /* Of a job file that has set-ups: the one that is in force. */
    struct {
        size_t number, count; /* from 1; 0 for none */
        char program[PATH_SIZE], machine[PATH_SIZE];
        bool inherits_stock;
    } setup;
    bool is_parametric;
    correction_scope only;
    struct {
        char name[JOB_VARIABLE_NAME_SIZE]; /* as the program spells it */
        double value;
    } variables[JOB_MOST_VARIABLES];
    size_t variable_count;
} job;

const char *job_correction_name(correction which);
/* Takes names that commas separate. */
bool job_add_corrections(job *self, const char *names, diagnostics *diag, location at);

/* Takes "tool=N" or "lines=A-B". */
bool job_add_limit(job *self, const char *given, diagnostics *diag);

/* A later value for a name replaces the earlier one, if `replaces`. */
bool job_add_variable(job *self, span name, const char *value, bool replaces, diagnostics *diag, location at);

/* The role is "part", "stock", "fixture", "material", "trials", "measured", "tools" or "job". */
bool job_add_file(job *self, const char *role, const char *given, diagnostics *diag);

/* job_file.c: adds what the job's own file says, unless a flag has said otherwise. Its set-up is that of
 * `setup.number`, or else the last whose program is `program`, which may be NULL. */
bool job_load(job *self, const char *program, diagnostics *diag);

static inline bool job_corrects(const job *self, correction which)
{
    return (self->corrections >> which & 1) != 0;
}

/* Else --correct feed lets no peak force grow. */
static inline bool job_limits_feed(const job *self)
{
    return self->set.feed.force + self->set.feed.deflection + self->set.feed.power + self->set.feed.chip > 0;
}

/* With the rotary axes, if the machine has any. */
static inline bool job_cancels_slope(const job *self)
{
    return job_corrects(self, CORRECT_SLOPE) && self->set.spindle.cancel && !self->is_parametric;
}

#endif
