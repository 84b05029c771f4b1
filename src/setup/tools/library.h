/* A library of tools, as a control or a CAM system saves it. */
#ifndef SETUP_TOOLS_LIBRARY_H
#define SETUP_TOOLS_LIBRARY_H

#include "setup/settings.h"
#include "setup/tools/forms.h"

enum { LIBRARY_MOST_BYTES = 200 << 20 };

typedef struct {
    const tool_forms *forms; /* for the words that name shapes */
    length_unit units;       /* of a file that states none */
    bool program_in_inches, is_for_lathe;
    diagnostics *diag;

    tool *list; /* in the order of their numbers */
    size_t count, capacity;
} tool_library;

/* The kind of file is told from what it holds. Free the library whether or not this succeeds. */
bool library_load(tool_library *self, const char *path);
void library_free(tool_library *self);

/* For the readers of each kind: an empty tool, and the keeping of it once its sizes are given. `kind` is a
 * text that may name its shape. A tool without the sizes that it needs is left out. */
tool library_new_tool(double number, span name);
bool library_keep(tool_library *self, tool cutter, span kind);

/* library_tables.c: LinuxCNC's, Heidenhain's, and a spreadsheet's. */
bool library_read_linuxcnc(tool_library *self, const source *file);
bool library_read_heidenhain(tool_library *self, const source *file);
bool library_read_csv(tool_library *self, const char *path);
/* library_json.c: Fusion's and FreeCAD's. */
bool library_read_json(tool_library *self, const source *file);

#endif
