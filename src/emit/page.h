/* A page: a stretch of the written program, with the operation that each part of it was written for.
 * Read-back takes these. */
#ifndef EMIT_PAGE_H
#define EMIT_PAGE_H

#include <stddef.h>

#include "ir/op.h"

enum { PAGE_PASSAGE_BYTES = 128 << 10, PAGE_TEXT_SIZE = 64 << 10 };

typedef enum {
    PASSAGE_LAST,       /* of its operation */
    PASSAGE_PART,       /* more follows for the same operation */
    PASSAGE_UNVERIFIED, /* a part that the post asks read-back to pass over */
} passage_role;

/* Whole lines, or none. The text of a comment in `op` is no longer valid. */
typedef struct {
    uint32_t end; /* in the page's text; it starts where the one before ends */
    passage_role role;
    operation op;
} passage;

/* Passages lie end to end, and a move's takes only what op_copy fills, since all of it must cross to another
 * processor. */
typedef struct {
    size_t filled, length; /* bytes of the passages, and of their text */
    _Alignas(passage) char passages[PAGE_PASSAGE_BYTES];
    char text[PAGE_TEXT_SIZE];
} page;

static inline page *page_emptied(page *written)
{
    written->filled = written->length = 0;
    return written;
}

static inline size_t passage_size(const passage *which)
{
    return op_is_move(&which->op) ? offsetof(passage, op.move) + sizeof(move) : sizeof(passage);
}

static inline const passage *page_passage(const page *written, size_t at)
{
    return (const passage *)(const void *)(written->passages + at);
}

/* Whatever takes the written program. */
typedef struct page_sink {
    /* Takes a filled page, or NULL at first, and gives an empty one. */
    page *(*turn)(struct page_sink *self, const page *filled);
} page_sink;

#endif
