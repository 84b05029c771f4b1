/* A place in a program's text from which reading can go on. */
#ifndef READ_CORE_CURSOR_H
#define READ_CORE_CURSOR_H

#include "base/source.h"

typedef struct {
    location at; /* of what comes next */
    span rest;
} cursor;

static inline cursor cursor_at_top(const source *file)
{
    return (cursor){{file, 1, 1}, file->text};
}

static inline span cursor_take_line(cursor *from)
{
    from->at.line++;
    from->at.column = 1;
    return source_next_line(&from->rest);
}

#endif
