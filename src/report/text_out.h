/* Formatted text to a stream or to a draft, with a decimal point in any locale. */
#ifndef REPORT_TEXT_OUT_H
#define REPORT_TEXT_OUT_H

#include <stdio.h>

#include "base/platform.h"
#include "base/text.h"

/* Starts zeroed, but for one of the first two. */
typedef struct {
    FILE *stream;
    draft *file;
    int failure;
    size_t used;
    char held[16 << 10]; /* for the draft */
} text_out;

/* Takes a text_out, as JSON's writer does. */
void text_out_write(void *self, span bytes);
/* Gives 0, or the errno value of a failed write to the draft. */
int text_out_flush(text_out *self);
void text_out_put(text_out *self, const char *text);
/* Up to 1000 bytes. */
__attribute__((format(printf, 2, 3))) void text_out_format(text_out *self, const char *format, ...);
/* As text within XML or HTML, whatever it holds. */
void text_out_markup(text_out *self, span text);

#endif
