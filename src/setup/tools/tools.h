/* The tools of one run: those that the user describes, those of a library, and what the program says of them.
 */
#ifndef SETUP_TOOLS_TOOLS_H
#define SETUP_TOOLS_TOOLS_H

#include "setup/tools/keys.h"

enum { TOOLS_MOST = 256 };

typedef struct tool_table {
    tool tools[TOOLS_MOST];
    size_t count;
    size_t from_user; /* the first so many */
    /* Borrowed, and in the order of their numbers. They stand for the tools that are not in the table. */
    const tool *library;
    size_t library_count;
} tool_table;

/* Takes N=SHAPE,key=value,… or N=key=value,… from a flag. */
bool tools_add(tool_table *table, const char *description, diagnostics *diag);
/* Keeps a flag's or a job's description. One with a shape is whole, and any other adds to what is known. */
bool tools_keep(tool_table *table, const tool *cutter, diagnostics *diag, location at);
/* Comes after those. */
void tools_use_library(tool_table *table, const tool *library, size_t count, diagnostics *diag);
/* Keeps what a program says of a tool, as far as no better source has. One with no source replaces all. */
void tools_learn(tool_table *table, const tool *cutter);

/* Warns, and gives true, if another description gives a known tool another size. */
bool tools_disagree(const tool *known, const tool *other, bool in_inches, diagnostics *diag, location at);

/* NULL for a tool that was not described. */
const tool *tools_find(const tool_table *table, int number);
/* The same; but before any tool change, a lone tool is the loaded one. */
const tool *tools_find_loaded(const tool_table *table, int number);
const tool *tools_find_named(const tool_table *table, span name);

#endif
