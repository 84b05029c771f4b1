/* A tool's shape and sizes by their keys, as `--tool` names them, and who has given each. */
#ifndef SETUP_TOOLS_KEYS_H
#define SETUP_TOOLS_KEYS_H

#include "base/diag.h"
#include "ir/tool.h"

enum { TOOL_TEXT_SIZE = 160 };

/* These note the tool's `source` for what they set. Letter case and blanks round a word do not matter. */
bool tool_set_shape(tool *cutter, span name, diagnostics *diag, location at);
bool tool_set_key(tool *cutter, span key, span value, diagnostics *diag, location at);
/* A shape settles the sizes of the cutter's end, whether they are given or not. */
void tool_give_shape(tool *cutter, tool_shape shape, lathe_form form);
/* False for an unknown name. */
bool tool_take_shape(tool *cutter, span name);
/* In mm or degrees. False, and nothing is set, for an unknown key or a value beyond its range. */
bool tool_give(tool *cutter, span key, double value);
/* The same where 0 stands for not given. */
void tool_offer(tool *cutter, const char *key, double value);
bool tool_key_is_length(span key);
bool tool_is_key(span key);

/* By a key, or by "flat" for the radius of its flat end. False for any other. */
bool tool_get_key(const tool *cutter, const char *key, double *value);

/* Notes a source for all that a tool has. */
void tool_claim(tool *cutter, tool_source giver);
/* Keeps lesser sources from adding anything but what CAM leaves. */
void tool_close(tool *cutter);
/* Takes each key that the other has from an equal or a better source. */
void tool_overlay(tool *cutter, const tool *other);
void tool_forget(tool *cutter, tool_source giver);

/* Who has given its diameter, or a turning tool's nose. */
tool_source tool_size_source(const tool *cutter);
/* As in "the library", and as the JSON spells it. */
const char *tool_source_name(tool_source giver);
const char *tool_source_key(tool_source giver);
/* As --tool would take it, in mm or inches: all that one source has given, or with SOURCE_NONE its size. */
void tool_spell(const tool *cutter, tool_source giver, bool in_inches, char text[TOOL_TEXT_SIZE]);

#endif
