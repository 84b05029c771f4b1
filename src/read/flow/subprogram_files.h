/* Subprograms in files beside the program. No other folder is searched. A loaded file stays in memory until
 * the set is freed, since messages point into it. */
#ifndef READ_FLOW_SUBPROGRAM_FILES_H
#define READ_FLOW_SUBPROGRAM_FILES_H

#include "base/diag.h"

enum { MOST_SUBPROGRAM_FILES = 256 };

/* Starts zeroed. */
typedef struct subprogram_files {
    source files[MOST_SUBPROGRAM_FILES];
    size_t count;
} subprogram_files;

/* Seeks the file whose name, before one of the `extensions` or none, is `name` in any letter case; for a
 * number, O and zeros may stand before it. `found` is NULL where there is none. False after an error. */
bool subprogram_files_find(subprogram_files *self, const source *beside, const char *name,
                           const char *extensions, const source **found, diagnostics *diag, location at);
bool subprogram_files_include(const subprogram_files *self, const char *path);
void subprogram_files_free(subprogram_files *self);

#endif
