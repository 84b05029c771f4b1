/* The work's material, from the shipped table or a user's file, and from the `material.*` settings. */
#ifndef SETUP_MATERIAL_H
#define SETUP_MATERIAL_H

#include "physics/force.h"
#include "setup/job.h"

static inline bool material_is_given(const job *given)
{
    return *given->material || settings_is_given(&given->set, "material.ktc");
}

/* `source_text` says where the numbers come from. */
bool material_load(const job *given, cutting_law *law, char source_text[DIAG_MESSAGE_SIZE],
                   diagnostics *diag);
void material_list(void (*visit)(void *context, const char *name, span source_text), void *context,
                   diagnostics *diag);

#endif
