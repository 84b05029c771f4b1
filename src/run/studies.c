/* The commands that compute figures and read no program: fit and surface. */
#include <string.h>

#include "base/memory.h"
#include "run/session.h"
#include "study/study.h"

void run_fit(const request *wanted, const char *kind, const char *table, outcome *result, diagnostics *diag)
{
    static const struct {
        const char *name;
        void (*fit)(const study *work, const char *path);
    } kinds[] = {
        {"centres", fit_centres}, {"plane", fit_plane}, {"forces", fit_forces}, {"trials", fit_trials}};
    char known[DIAG_MESSAGE_SIZE] = "";
    size_t chosen = 0;
    if (strcmp(kind, "part") == 0) {
        run_fit_part(wanted, table, result, diag);
        return;
    }
    for (; chosen < COUNT(kinds) && strcmp(kinds[chosen].name, kind) != 0; chosen++)
        text_list_add(known, sizeof known, span_of(kinds[chosen].name));
    if (chosen == COUNT(kinds)) {
        diag_error(diag, (location){0}, "there is no fit of '%s'; choose one of %s, part", kind, known);
        return;
    }
    session *self = session_new(wanted, table, (destination){0}, result, diag);
    if (self && (!wanted->machine || session_load_machine(self))) {
        kinds[chosen].fit(&(study){&self->job, &result->figures, diag}, table);
        session_finish(self);
    }
    session_free(self);
}

void run_surface(const request *wanted, outcome *result, diagnostics *diag)
{
    session *self = session_new(wanted, NULL, (destination){0}, result, diag);
    if (self && (!wanted->machine || session_load_machine(self))) {
        study_surface(&(study){&self->job, &result->figures, diag});
        session_finish(self);
    }
    session_free(self);
}
