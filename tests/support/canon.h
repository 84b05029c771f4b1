/* What LinuxCNC's interpreter makes of a program, and whether two programs come to the same.
 * Nothing of Tram's own is used here. */
#ifndef SUPPORT_CANON_H
#define SUPPORT_CANON_H

#include <stdbool.h>
#include <stddef.h>

enum { CANON_AXES = 6 };

/* A straight piece of the path, in the machine's millimetres and degrees. */
typedef struct {
    double from[CANON_AXES], to[CANON_AXES];
    bool rapid;
    double spindle; /* rev/min; negative counter-clockwise */
    int tool;
} piece;

typedef struct {
    piece *pieces;
    size_t count, capacity;
    double cutting_seconds, dwell_seconds, rapid_length;
} toolpath;

/* The tool table that rs274 is given, as tram's flags. */
extern const char canon_tool_flags[];

/* Runs rs274 in the present folder. Gives NULL, or its complaint for the caller to free. */
char *canon_run(const char *path, toolpath *path_found);

/* Gives NULL if both go the same way within `margin`, in order, in the same time; else what differs. */
char *canon_compare(const toolpath *source, const toolpath *posted, double margin, bool compare_tools);

#endif
