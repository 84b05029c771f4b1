/* Reads what one comment says of a tool, by the forms in tool-comments.xml. */
#ifndef SETUP_TOOLS_FORMS_H
#define SETUP_TOOLS_FORMS_H

#include "base/xml.h"
#include "setup/tools/keys.h"

/* So many bytes of a comment are read. */
enum { TOOL_REMARK_SIZE = 240 };

/* The user's own file, if there is one, and then the shipped one. Starts zeroed. */
typedef struct tool_forms {
    xml_file files[2];
    size_t count;
} tool_forms;

/* Free them whether or not this succeeds. */
bool tool_forms_load(tool_forms *self, const char *own_path, diagnostics *diag);
void tool_forms_free(tool_forms *self);

typedef enum { KIND_UNNAMED, KIND_NAMED, KIND_UNSUPPORTED } tool_naming;

/* Gives a tool the shape that a text names, such as "bull nose end mill". Its sizes come first, since an end
 * mill's corner decides. */
tool_naming tool_forms_shape(const tool_forms *self, span text, tool *cutter);
/* Whether a real tool could have its sizes. */
bool tool_forms_is_likely(const tool *cutter);

typedef struct {
    double number;   /* as T gives it, which may be 25.1; below 0 where none is given */
    bool is_change;  /* it stands for a tool change */
    bool is_fixed;   /* a CAM system wrote it, so it can mean nothing else */
    bool is_plain;   /* all its words are those of tools */
    bool is_foreign; /* it describes a tool that Tram has no shape for */
    tool sizes;
} tool_remark;

/* False where it says nothing of a tool. `unit` is the program's, in mm. */
bool tool_forms_read(const tool_forms *self, span text, double unit, tool_remark *found);

#endif
