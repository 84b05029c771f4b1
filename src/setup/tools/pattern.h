/* The patterns of tool-comments.xml, which docs/tools.md explains. */
#ifndef SETUP_TOOLS_PATTERN_H
#define SETUP_TOOLS_PATTERN_H

#include "base/text.h"

enum { PATTERN_MOST_FIELDS = 8 };

/* What stood in the place of {key} or {key:manner}. */
typedef struct {
    span key;
    double value;
    double unit; /* the mm that it counts in; 0 where the text does not say */
} pattern_field;

typedef struct {
    /* Given: the size in inches that a word has in the gauge of that name, or 0. May be NULL. */
    double (*gauge)(const void *context, span name, span word);
    const void *context;

    const char *start, *end; /* of what fits, up to any ~ */
    pattern_field fields[PATTERN_MOST_FIELDS];
    size_t count;
} pattern_match;

/* Finds the first place where a pattern fits, from the start of a word on. */
bool pattern_find(span pattern, span text, pattern_match *found);

#endif
