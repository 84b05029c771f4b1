/* The public library: keeps the options, starts each run, and reports on it. */
#include "tram.h"

#include <string.h>

#include "base/memory.h"
#include "run/list.h"
#include "run/run.h"

struct tram {
    request wanted;
    char machine[PATH_SIZE], post[PATH_SIZE], saved_stock[PATH_SIZE], picture[PATH_SIZE], table[PATH_SIZE],
        trace[PATH_SIZE], page[PATH_SIZE];
    bool has_bad_option;
    outcome result;
    diagnostics diag;
};

static const location nowhere;

tram *tram_new(void)
{
    tram *self = memory_zeroed(sizeof *self);
    if (self) {
        settings_init(&self->wanted.job.set);
        self->wanted.verify = true;
    }
    return self;
}

void tram_free(tram *self)
{
    if (self)
        outcome_clear(&self->result);

    memory_free(self);
}

static bool keep_name(tram *self, char room[PATH_SIZE], const char *name, const char **kept)
{
    *kept = room;
    return snprintf(room, PATH_SIZE, "%s", name) < PATH_SIZE ||
           diag_error(&self->diag, nowhere, "this name is too long");
}

/* A page is written even where the job's own files could not be told, so its name must be like none
 * of them. */
static bool is_page_name(tram *self, const char *name)
{
    const char *ending = strrchr(name, '.');
    return (ending && span_among(span_of(ending), ".html .htm")) ||
           diag_error(&self->diag, nowhere, "a report's name ends in .html, and '%s' does not", name);
}

static bool set_setting(tram *self, const char *assignment)
{
    char name[SETTING_TEXT_SIZE];
    size_t length = strcspn(assignment, "=");
    if (!assignment[length])
        return diag_error(&self->diag, nowhere, "'%s' sets nothing; write it like output.units=mm",
                          assignment);
    snprintf(name, sizeof name, "%.*s", (int)length, assignment);
    return settings_set(&self->wanted.job.set, name, assignment + length + 1, LAYER_FLAG, &self->diag,
                        nowhere);
}

static bool set_variable(tram *self, const char *given)
{
    const size_t length = strcspn(given, "=");
    return job_add_variable(&self->wanted.job, (span){given, length}, given + length + (given[length] == '='),
                            true, &self->diag, nowhere);
}

static bool set_option(tram *self, const char *name, const char *value)
{
    request *wanted = &self->wanted;
    if (strcmp(name, "machine") == 0)
        return keep_name(self, self->machine, value, &wanted->machine);
    if (strcmp(name, "post") == 0)
        return keep_name(self, self->post, value, &wanted->post);
    if (strcmp(name, "from") == 0)
        return (wanted->language = dialect_named(value, &self->diag, nowhere)) != NULL;
    if (strcmp(name, "tool") == 0)
        return tools_add(&wanted->job.tools, value, &self->diag);
    if (span_among(span_of(name), "part stock fixture material trials measured tools job"))
        return job_add_file(&wanted->job, name, value, &self->diag);
    if (strcmp(name, "save-stock") == 0)
        return keep_name(self, self->saved_stock, value, &wanted->saved_stock);
    if (strcmp(name, "picture") == 0)
        return keep_name(self, self->picture, value, &wanted->picture);
    if (strcmp(name, "report") == 0)
        return is_page_name(self, value) && keep_name(self, self->page, value, &wanted->page);
    if (strcmp(name, "csv") == 0)
        return keep_name(self, self->table, value, &wanted->table);
    if (strcmp(name, "trace") == 0)
        return keep_name(self, self->trace, value, &wanted->trace);
    if (strcmp(name, "correct") == 0)
        return job_add_corrections(&wanted->job, value, &self->diag, nowhere);
    if (strcmp(name, "only") == 0)
        return job_add_limit(&wanted->job, value, &self->diag);
    if (strcmp(name, "var") == 0)
        return set_variable(self, value);
    if (strcmp(name, "set") == 0)
        return set_setting(self, value);
    if (strcmp(name, "tolerance") == 0)
        return settings_set(&wanted->job.set, name, value, LAYER_FLAG, &self->diag, nowhere);
    bool *flag = strcmp(name, "verify") == 0       ? &wanted->verify
                 : strcmp(name, "parametric") == 0 ? &wanted->job.is_parametric
                                                   : NULL;
    if (!flag)
        return diag_error(&self->diag, nowhere, "there is no option '%s'", name);
    *flag = strcmp(value, "on") == 0;
    return *flag || strcmp(value, "off") == 0 || diag_error(&self->diag, nowhere, "%s is on or off", name);
}

/* The complaints about bad options stay, and stop all work. */
static bool begin(tram *self)
{
    outcome_clear(&self->result);
    if (!self->has_bad_option)
        diag_clear(&self->diag);
    return !self->has_bad_option;
}

/* The same for work that may have a page, which must then tell of the bad options. */
static bool begin_with_page(tram *self, const char *input)
{
    if (!begin(self))
        run_nothing(&self->wanted, input, &self->result, &self->diag);
    return !self->has_bad_option;
}

static tram_status status(const tram *self)
{
    return (tram_status)self->diag.worst;
}

tram_status tram_option(tram *self, const char *name, const char *value)
{
    begin(self);
    self->has_bad_option |= !set_option(self, name, value);
    return status(self);
}

tram_status tram_post(tram *self, const char *input, const char *output_path, FILE *stream)
{
    if (begin_with_page(self, input))
        run_post(&self->wanted, input, (destination){output_path, stream}, &self->result, &self->diag);
    return status(self);
}

tram_status tram_correct(tram *self, const char *input, const char *output_path, FILE *stream)
{
    if (begin_with_page(self, input))
        run_correct(&self->wanted, input, (destination){output_path, stream}, &self->result, &self->diag);
    return status(self);
}

tram_status tram_check(tram *self, const char *input)
{
    if (begin_with_page(self, input))
        run_check(&self->wanted, input, &self->result, &self->diag);
    return status(self);
}

tram_status tram_forces(tram *self, const char *input)
{
    if (begin_with_page(self, input))
        run_forces(&self->wanted, input, &self->result, &self->diag);
    return status(self);
}

void tram_watch(tram *self, void (*progress)(void *context, double share), void *context)
{
    self->wanted.progress = progress;
    self->wanted.progress_context = context;
}

tram_status tram_dump(tram *self, const char *input, FILE *stream)
{
    if (begin(self))
        run_dump(&self->wanted, input, (destination){NULL, stream}, &self->result, &self->diag);
    return status(self);
}

tram_status tram_macro(tram *self, const char *name, const char *output_path, FILE *stream)
{
    if (begin(self))
        run_macro(&self->wanted, name, (destination){output_path, stream}, &self->result, &self->diag);
    return status(self);
}

tram_status tram_fit(tram *self, const char *kind, const char *table)
{
    if (begin(self))
        run_fit(&self->wanted, kind, table, &self->result, &self->diag);
    return status(self);
}

tram_status tram_surface(tram *self)
{
    if (begin_with_page(self, NULL))
        run_surface(&self->wanted, &self->result, &self->diag);
    return status(self);
}

tram_status tram_grind(tram *self, const char *output_path, FILE *stream)
{
    if (begin_with_page(self, NULL))
        run_grind(&self->wanted, (destination){output_path, stream}, &self->result, &self->diag);
    return status(self);
}

tram_status tram_list(tram *self, const char *what, FILE *stream)
{
    if (begin(self))
        run_list(what, stream, &self->diag);
    return status(self);
}

void tram_report(const tram *self, tram_report_form form, FILE *stream)
{
    if (form == TRAM_JSON)
        report_json(&self->result, &self->diag, stream);
    else if (form == TRAM_SUMMARY)
        report_summary(&self->result, &self->diag, stream);
    else
        report_diagnostics(&self->diag, stream);
}
